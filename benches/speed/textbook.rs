//! Classic searches for one pattern, to measure against. Each counts overlapping occurrences.

pub fn naive(pattern: &[u8], text: &[u8]) -> usize {
    text.windows(pattern.len()).filter(|window| window.iter().zip(pattern).all(|(a, b)| a == b)).count()
}

pub fn knuth_morris_pratt(pattern: &[u8], text: &[u8]) -> usize {
    let advance = |borders: &[usize], mut matched: usize, byte: u8| {
        while matched > 0 && pattern.get(matched) != Some(&byte) {
            matched = borders[matched - 1];
        }
        matched + usize::from(pattern[matched] == byte)
    };
    let mut borders = vec![0];
    for at in 1..pattern.len() {
        borders.push(advance(&borders, borders[at - 1], pattern[at]));
    }
    let mut matched = 0;
    let ends_match = |byte: &&u8| {
        matched = advance(&borders, matched, **byte);
        matched == pattern.len()
    };
    text.iter().filter(ends_match).count()
}

/// With the bad-character and the good-suffix rule.
pub fn boyer_moore(pattern: &[u8], text: &[u8]) -> usize {
    let length = pattern.len();
    let mut after_last = [0; 256];
    (1..).zip(pattern).for_each(|(end, &byte)| after_last[usize::from(byte)] = end);
    // The least shift that keeps `pattern[from..]` matched and changes the byte before it.
    let fits = |from: usize, shift: usize| {
        (from.max(shift)..length).all(|at| pattern[at - shift] == pattern[at])
            && (from <= shift || pattern[from - 1 - shift] != pattern[from - 1])
    };
    let good_suffix: Vec<_> =
        (0..=length).map(|from| (1..length).find(|&shift| fits(from, shift)).unwrap_or(length)).collect();
    let (mut start, mut count) = (0, 0);
    while let Some(window) = text.get(start..start + length) {
        start += match (0..length).rfind(|&at| window[at] != pattern[at]) {
            Some(at) => good_suffix[at + 1].max((at + 1).saturating_sub(after_last[usize::from(window[at])])),
            None => {
                count += 1;
                good_suffix[0]
            }
        };
    }
    count
}

pub fn memmem(pattern: &[u8], text: &[u8]) -> usize {
    let finder = memchr::memmem::Finder::new(pattern);
    std::iter::successors(finder.find(text), |&last| Some(last + 1 + finder.find(&text[last + 1..])?)).count()
}
