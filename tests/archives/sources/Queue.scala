// A queue made of two lists, which is cheap to add to and to take from.
final case class Queue[A](front: List[A], back: List[A]) {
  def push(item: A): Queue[A] = Queue(front, item :: back)
  def pop: Option[(A, Queue[A])] = front match {
    case head :: tail => Some((head, Queue(tail, back)))
    case Nil if back.nonEmpty => Queue(back.reverse, Nil).pop
    case Nil => None
  }
  def size: Int = front.size + back.size
}
