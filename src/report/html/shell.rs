//! The page around a report, with a Content Security Policy that forbids it to load anything.

use std::io::{self, Write};

use base64::prelude::{BASE64_STANDARD, Engine};
use sha2::{Digest, Sha256};

pub(crate) const SIGNATURE: &str = "<!doctype html>\n<!-- A shingler report -->";

/// The style sheets, in the order of their names, as `web/assemble.py` also joins them.
const STYLE: &str = concat!(
    include_str!("style/base.css"),
    include_str!("style/changes.css"),
    include_str!("style/context.css"),
    include_str!("style/detail.css"),
    include_str!("style/findings.css"),
    include_str!("style/marks.css"),
    include_str!("style/overview.css"),
    include_str!("style/printout.css"),
    include_str!("style/text.css"),
);

/// Writes a page. `body` is HTML and is not escaped. If `script` is empty, the page has no script element.
pub(crate) fn write(title: &str, body: &str, script: &str, out: &mut impl Write) -> io::Result<()> {
    // Git may have checked the file out with CR LF. A browser hashes it with LF, and the policy's hash must agree.
    let style = STYLE.replace('\r', "");
    let hash = |source: &str| format!("'sha256-{}'", BASE64_STANDARD.encode(Sha256::digest(source)));
    let mut policy =
        format!("default-src 'none'; img-src data:; base-uri 'none'; form-action 'none'; style-src {}", hash(&style));
    let mut script_element = String::new();
    if !script.is_empty() {
        policy += &format!("; script-src {}", hash(script));
        script_element = format!("<script type=\"module\">{script}</script>");
    }
    let page = include_str!("page.html").replace('\r', "");
    // The template's placeholders look like `@@title@@`, so every second part is the name of one.
    for (number, part) in page.split("@@").enumerate() {
        let filled = match part {
            _ if number % 2 == 0 => part,
            "title" => title,
            "policy" => &policy,
            "style" => &style,
            "script" => &script_element,
            _ => body,
        };
        out.write_all(filled.as_bytes())?;
    }
    Ok(())
}

/// Escapes text that goes between tags. This is not enough for attributes.
pub(crate) fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;")
}
