//! The duplicates as one page, with an entry for each set in which the differences can be read.

use std::io::{self, Write};

use super::sets::{self, Set};
use crate::changes::Changes;
use crate::dedup::model::{Duplicates, Entry, Relation};
use crate::extract::Extracted;
use crate::report::shell::{self, escape};
use crate::report::{counted, excerpt, printable};

/// Differences are shown until the page has this size, and sets are listed until it has twice this size.
const MAX_DIFFERENCE_BYTES: usize = 6 << 20;
const MAX_LISTED: usize = 200;
const MAX_COMPARED: usize = 20;
/// What a long document has besides a short one is cut at this length.
const MAX_PART_BYTES: usize = 1500;

pub(super) fn write(found: &Duplicates, out: &mut impl Write) -> io::Result<()> {
    let mut body = format!(
        "<main class=\"overview duplicates\">\n<header><h1>Duplicates</h1>\n<p>{}</p>\n<p class=\"quiet\">Open a duplicate to see \
         <del>the text that you lose by dropping it</del> and \
         <ins>the text that only the kept one has</ins>.</p></header>\n",
        as_text(&sets::summary(found).join(" "))
    );
    for (title, sets) in sets::sections(found).iter().filter(|(_, sets)| !sets.is_empty()) {
        body += &format!("<h2>{title}</h2>\n");
        for (number, set) in sets.iter().enumerate() {
            if body.len() > 2 * MAX_DIFFERENCE_BYTES {
                body +=
                    &format!("<p>The JSON and CSV reports have {}.</p>\n", counted(sets.len() - number, "more set"));
                break;
            }
            body += &set_entry(set, if body.len() < MAX_DIFFERENCE_BYTES { MAX_COMPARED } else { 0 });
        }
    }
    let skipped = found.skipped.iter().map(|file| format!("{}: {}", file.path, file.reason)).collect();
    for (title, lines) in [(sets::PARTLY_READ, sets::partly_read(found)), ("Not compared, and so kept", skipped)] {
        if !lines.is_empty() {
            let items: String =
                lines.iter().take(MAX_LISTED).map(|line| format!("<p><bdi>{}</bdi></p>\n", as_text(line))).collect();
            body += &format!("<section class=\"card\"><h2>{title}</h2>\n{items}{}</section>\n", more(lines.len()));
        }
    }
    shell::write("Duplicates", &(body + "</main>"), "", out)
}

fn as_text(text: &str) -> String {
    escape(&printable(text))
}

fn more(total: usize) -> String {
    match total.saturating_sub(MAX_LISTED) {
        0 => String::new(),
        count => format!("<p class=\"quiet\">The JSON report has {count} more.</p>"),
    }
}

/// The differences are shown for the first `most_compared` duplicates that have any.
fn set_entry(Set { kept, dropped }: &Set, most_compared: usize) -> String {
    let mut html = format!(
        "<section class=\"card\"><h3>{} <bdi>{}</bdi></h3>\n<p class=\"quiet\" dir=\"auto\">{}</p>\n",
        if kept.against { "Source" } else { "Keep" },
        as_text(&sets::label(kept)),
        as_text(&excerpt(&kept.text))
    );
    let mut compared = 0;
    for entry in dropped.iter().take(MAX_LISTED) {
        let title = format!("Drop <bdi>{}</bdi> ({})", as_text(&sets::label(entry)), sets::describe_relation(entry));
        if entry.relation == Some(Relation::Identical) || compared >= most_compared {
            html += &format!("<p class=\"entry\">{title}</p>\n");
            continue;
        }
        compared += 1;
        let changes = differences(entry, kept);
        let (counts, list) = (changes.counts(), changes.html_list(MAX_PART_BYTES));
        html += &format!(
            "<details class=\"entry\"><summary>{title} <span class=\"quiet\">{counts}</span></summary>{list}</details>\n"
        );
    }
    html + &more(dropped.len()) + "</section>\n"
}

fn differences(dropped: &Entry, kept: &Entry) -> Changes {
    let [old, new] = [dropped, kept].map(|entry| Extracted::from(entry.text.clone()));
    Changes::between([(&dropped.name, &old), (&kept.name, &new)])
}
