//! Filtering without a branch.

/// Moves the wanted items to the front, in order, and returns how many there are. `is_wanted` takes an item's original
/// index and the item.
///
/// Unlike `retain` this does not branch, which is several times faster when the processor cannot predict which items
/// are wanted.
#[inline]
pub(crate) fn compact<T: Copy>(items: &mut [T], is_wanted: impl Fn(usize, &T) -> bool) -> usize {
    let mut count = 0;
    for index in 0..items.len() {
        let item = items[index];
        items[count] = item;
        count += usize::from(is_wanted(index, &item));
    }
    count
}
