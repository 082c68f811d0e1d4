//! Finds the scripts in the page around a PHP program.

use crate::util::ranges::Span;

/// The content of each `script` element that starts and ends outside the PHP code.
pub(super) fn scripts(page: &str) -> Vec<(String, Span)> {
    let lower = page.to_ascii_lowercase();
    let (mut scripts, mut open_script, mut at) = (Vec::new(), None, 0);
    let end_of =
        |mark: &str, from: usize| lower[from..].find(mark).map_or(lower.len(), |length| from + length + mark.len());
    while let Some(tag) = lower[at..].find('<').map(|offset| at + offset) {
        let rest = &lower[tag..];
        at = tag + 1;
        if rest.starts_with("<?") {
            at = end_of("?>", tag);
        } else if rest.starts_with("</script") {
            scripts.extend(open_script.take().map(|start: usize| ("javascript".into(), start as u32..tag as u32)));
        } else if rest.starts_with("<script") && open_script.is_none() {
            at = end_of(">", tag);
            // A tag that PHP fills in mostly names a file, and has no content.
            open_script = Some(at).filter(|_| !lower[tag..at].contains("<?"));
        }
    }
    scripts.retain(|(_, bytes): &(String, Span)| !bytes.is_empty());
    scripts
}
