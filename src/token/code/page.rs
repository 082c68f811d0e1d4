//! The scripts, styles and markup of a web page or a component.

use std::ops::Range;

/// Each part of a page, with the name of its language.
pub(super) fn parts(page: &str) -> Vec<(Range<usize>, &'static str)> {
    let lower = page.to_ascii_lowercase();
    let (mut parts, mut markup_start, mut at) = (Vec::new(), 0, 0);
    while let Some(open) = lower[at..].find('<').map(|offset| at + offset) {
        at = open + 1;
        if lower[at..].starts_with("!--") {
            at = lower[at..].find("-->").map_or(page.len(), |length| at + length);
            continue;
        }
        let is_tag = |name: &&str| {
            lower[at..].strip_prefix(name).is_some_and(|rest| rest.starts_with([' ', '>', '\n', '\r', '\t']))
        };
        let Some(name) = ["script", "style"].into_iter().find(is_tag) else { continue };
        let start = lower[at..].find('>').map_or(page.len(), |length| at + length + 1);
        let end = lower[start..].find(&format!("</{name}")).map_or(page.len(), |length| start + length);
        let language = match name {
            "style" => "css",
            _ if lower[at..start].contains("\"ts\"") => "typescript",
            _ => "javascript",
        };
        parts.extend([(markup_start..start, "html"), (start..end, language)]);
        (markup_start, at) = (end, end);
    }
    parts.push((markup_start..page.len(), "html"));
    parts
}
