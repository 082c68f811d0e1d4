//! Finds the names of accounts by the place they stand in, whoever they belong to.

use std::ops::Range;
use std::sync::LazyLock;

use aho_corasick::AhoCorasick;

/// What comes before a user's name in the path of a home folder or a repository.
const BEFORE_USER: [&str; 12] = [
    "/home/", "/Users/", ":\\Users\\", ":\\\\Users\\\\", ":\\users\\", "github.com/", "github.com:",
    "githubusercontent.com/", "gitlab.com/", "gitlab.com:", "bitbucket.org/", "linkedin.com/in/",
];
/// What comes after a user's name in the address of their web site.
const AFTER_USER: [&str; 2] = [".github.io", ".gitlab.io"];

/// The bytes of each user's name in an email address, a home folder or the address of a repository.
pub(super) fn find(text: &str) -> impl Iterator<Item = Range<usize>> {
    static MARKERS: LazyLock<AhoCorasick> = LazyLock::new(|| {
        AhoCorasick::new(BEFORE_USER.iter().chain(&AFTER_USER).chain(&["@"])).expect("the patterns are few and short")
    });
    let is_in_name = |c: char| c.is_alphanumeric() || "._-+".contains(c);
    MARKERS.find_iter(text).filter_map(move |marker| {
        let (before, after) = (&text[..marker.start()], &text[marker.end()..]);
        let name_after = &after[..after.len() - after.trim_start_matches(is_in_name).len()];
        let name_before = before.trim_end_matches(is_in_name).len()..marker.start();
        match &text[marker.range()] {
            "@" => is_domain(name_after).then_some(name_before),
            ending if AFTER_USER.contains(&ending) => Some(name_before),
            // `./pages/home/index.js` is not in a home folder.
            "/home/" | "/Users/" if !name_before.is_empty() && !before.ends_with("/c") => None,
            _ => Some(marker.end()..marker.end() + name_after.len()),
        }
    })
}

/// Tells `uni.edu` from the version in `react@18.2.0`.
fn is_domain(text: &str) -> bool {
    let is_top_level = |label: &str| label.len() > 1 && label.chars().all(char::is_alphabetic);
    let text = text.trim_end_matches('.');
    text.starts_with(char::is_alphabetic) && text.rsplit_once('.').is_some_and(|(_, last)| is_top_level(last))
}
