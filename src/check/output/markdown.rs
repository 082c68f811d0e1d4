//! Findings as a summary for a job or a pull request.

use std::io::{self, Write};

use crate::check::findings::{Finding, Findings};
use crate::report::{counted, printable};

/// A comment on GitHub holds 65,536 characters.
const MAX_BYTES: usize = 60_000;
const MAX_FINDINGS: usize = 50;
const MAX_PLACES: usize = 6;

pub(super) fn write(findings: &Findings, out: &mut impl Write) -> io::Result<()> {
    let (mut text, mut listed) = (format!("{}\n{}\n", findings.summary(), findings.share()), 0);
    'sections: for (heading, section) in findings.sections() {
        for (at, finding) in section.iter().enumerate() {
            let heading = if at == 0 { format!("\n### {heading}\n\n") } else { String::new() };
            let item = heading + &item(finding, listed + 1);
            if listed == MAX_FINDINGS || text.len() + item.len() > MAX_BYTES {
                break 'sections;
            }
            text += &item;
            listed += 1;
        }
    }
    if listed < findings.findings.len() {
        text += &format!("\nNot listed here: {}.\n", counted(findings.findings.len() - listed, "more finding"));
    }
    out.write_all(text.as_bytes())
}

fn item(finding: &Finding, number: usize) -> String {
    let mut item = format!("{number}. **{}:** {}\n", finding.title(), code(&finding.excerpt));
    for (location, role) in finding.places().take(MAX_PLACES) {
        let place = code(&format!("{}:{}-{}", location.path, location.line, location.end_line));
        item += &format!("    - {place}{}\n", if role == "copy" { "" } else { " (source)" });
    }
    let more = finding.places().skip(MAX_PLACES).count();
    if more > 0 {
        item += &format!("    - and {}\n", counted(more, "more place"));
    }
    item
}

/// Puts text in a code span, where it cannot become markup, a link or a mention. The span's delimiter must be longer
/// than any run of backticks in the text.
fn code(text: &str) -> String {
    let longest = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let (fence, padding) = ("`".repeat(longest + 1), if longest > 0 { " " } else { "" });
    format!("{fence}{padding}{}{padding}{fence}", printable(text).replace("##[", "## ["))
}
