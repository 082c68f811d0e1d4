//! Filtering without a branch.

/// Moves the wanted items to the front, in order, and counts them. Unlike `retain` it does not branch,
/// which is several times faster where the processor cannot guess which are wanted.
#[inline]
pub(crate) fn compact<T: Copy>(items: &mut [T], is_wanted: impl Fn(usize, &T) -> bool) -> usize {
    let mut count = 0;
    for number in 0..items.len() {
        let item = items[number];
        items[count] = item;
        count += usize::from(is_wanted(number, &item));
    }
    count
}
