//! Findings as one page, with the copies side by side.

use std::io::{self, Write};

use crate::check::findings::{FileTexts, Finding, Findings};
use crate::report::shell::{self, escape};
use crate::report::{Location, counted, printable};
use crate::util::lines;

/// Findings are shown with their text until the page has this size, and without it until the page has twice this size.
const MAX_TEXT_BYTES: usize = 4 << 20;
const MAX_SHOWN_COPIES: usize = 4;
const MAX_LISTED_COPIES: usize = 100;
/// A longer copy is cut off.
const MAX_COPY_BYTES: usize = 20_000;
/// How much is shown, in grey, of the line before a copy's start and after its end.
const MAX_CONTEXT_BYTES: usize = 120;

pub(super) fn write(findings: &Findings, out: &mut impl Write) -> io::Result<()> {
    let mut body = String::from("<main class=\"overview findings c1\">\n<h1>Copies in this repository</h1>\n");
    body += &format!("<p>{} {}</p>\n", escape(&findings.summary()), escape(&findings.share()));
    if findings.findings.iter().any(|finding| finding.edited) {
        body += "<p>Names and literals that differ are <mark class=\"renamed\">marked</mark>.</p>\n";
    }
    let mut listed = 0;
    for (heading, section) in findings.sections() {
        body += &format!("<h2>{heading}</h2>\n");
        for finding in section {
            if body.len() < 2 * MAX_TEXT_BYTES {
                listed += 1;
                let shown = if body.len() < MAX_TEXT_BYTES { MAX_SHOWN_COPIES } else { 0 };
                body += &section_of(finding, listed, shown, &findings.texts);
            }
        }
    }
    if listed < findings.findings.len() {
        let more = counted(findings.findings.len() - listed, "more finding");
        body += &format!("<p>The JSON output has {more}.</p>\n");
    }
    for file in &findings.skipped {
        body += &format!("<p>Skipped <bdi>{}</bdi>: {}</p>\n", escape(&printable(&file.path)), escape(&file.reason));
    }
    shell::write("Copies in this repository", &(body + "</main>"), "", out)
}

fn section_of(finding: &Finding, number: usize, shown: usize, texts: &FileTexts) -> String {
    let mut places: Vec<_> = finding.places().collect();
    // Move the sources ahead of the other copies, so that one is always shown beside the first copy.
    if let Some(rest) = places.get_mut(1..) {
        rest.sort_by_key(|&(_, role)| role == "copy");
    }
    let (shown, others) = places.split_at(shown.min(places.len()));
    let mut html = format!("<section>\n<h3>{number}. {}</h3>\n<div class=\"columns\">\n", finding.title());
    for &(location, role) in shown {
        let (name, lines) = (name(location, role), numbered_lines(location, texts));
        html += &format!("<div class=\"card\"><h4 class=\"file\">{name}</h4><div class=\"code\">{lines}</div></div>\n");
    }
    html += "</div>\n";
    if !others.is_empty() {
        let mut names: Vec<_> =
            others.iter().take(MAX_LISTED_COPIES).map(|&(location, role)| name(location, role)).collect();
        if others.len() > MAX_LISTED_COPIES {
            names.push(format!("and {} more", others.len() - MAX_LISTED_COPIES));
        }
        html += &format!(
            "<p class=\"quiet\">{}: {}</p>\n",
            if shown.is_empty() { "At" } else { "Also at" },
            names.join("; ")
        );
    }
    html + "</section>\n"
}

fn name(Location { path, line, end_line, .. }: &Location, role: &str) -> String {
    let lines = if line == end_line { format!("line {line}") } else { format!("lines {line} to {end_line}") };
    format!("<bdi>{}</bdi>, {lines}{}", escape(&printable(path)), if role == "copy" { "" } else { " (source)" })
}

fn numbered_lines(location: &Location, texts: &FileTexts) -> String {
    let [before, inside, after] = texts.around(location);
    let before = before[before.floor_char_boundary(before.len().saturating_sub(MAX_CONTEXT_BYTES))..]
        .rsplit(['\n', '\r'])
        .next();
    let after = after[..after.floor_char_boundary(MAX_CONTEXT_BYTES)].split(['\n', '\r']).next();
    let greyed = |text: Option<&str>| format!("<span class=\"greyed\">{}</span>", escape(text.unwrap_or_default()));
    let shown = &inside[..inside.floor_char_boundary(MAX_COPY_BYTES)];

    let (mut html, mut character) = (String::new(), location.start);
    for (number, bytes) in (location.line..).zip(lines::spans(shown)) {
        let line = &shown[bytes.clone()];
        let opening = if bytes.start == 0 { greyed(before) } else { String::new() };
        let closing = match bytes.end {
            end if end == inside.len() => greyed(after),
            end if end == shown.len() => greyed(Some(" … (the rest is not shown)")),
            _ => String::new(),
        };
        let text = marked(line.trim_end_matches(['\n', '\r']), character, &location.renamed);
        html += &format!("<div data-line=\"{number}\">{opening}{text}{closing}</div>");
        character += line.chars().count();
    }
    html
}

/// A line that starts at character `start`, with the `renamed` characters marked.
fn marked(line: &str, start: usize, renamed: &[[usize; 2]]) -> String {
    let is_renamed =
        |at: usize| renamed.get(renamed.partition_point(|&[_, end]| end <= at)).is_some_and(|&[first, _]| first <= at);
    let characters: Vec<(bool, char)> = (start..).map(is_renamed).zip(line.chars()).collect();
    let stretch = |characters: &[(bool, char)]| {
        let text = escape(&characters.iter().map(|&(_, character)| character).collect::<String>());
        if characters[0].0 { format!("<mark class=\"renamed\">{text}</mark>") } else { text }
    };
    characters.chunk_by(|a, b| a.0 == b.0).map(stretch).collect()
}
