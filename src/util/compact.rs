//! Filtering and joining vectors where the usual ways would be slow or wasteful.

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

/// Joins vectors without holding their items twice over. Each is freed once it has been copied, and the largest is not
/// copied at all. The order of the items is not kept.
pub(crate) fn concatenated<T>(mut parts: Vec<Vec<T>>) -> Vec<T> {
    parts.sort_by_key(Vec::len);
    let mut all = parts.pop().unwrap_or_default();
    all.reserve_exact(parts.iter().map(Vec::len).sum());
    parts.into_iter().for_each(|part| all.extend(part));
    all
}
