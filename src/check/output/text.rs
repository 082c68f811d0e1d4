//! Findings as `path:line:` lines.

use std::io::{self, Write};

use crate::check::findings::Findings;
use crate::report::{Location, printable};

pub(super) fn write(findings: &Findings, out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "{}", findings.summary())?;
    if findings.repeated_share > 0.0 || findings.max_repeated.is_some() {
        writeln!(out, "{}", findings.share())?;
    }
    for (number, (heading, section)) in findings.sections().enumerate() {
        if number > 0 {
            writeln!(out, "\n{heading}")?;
        }
        for finding in section {
            let Some(first) = finding.locations.first() else { continue };
            writeln!(out, "\n{}", line(first, &format!("{}: {}", finding.message(0), finding.excerpt)))?;
            for (location, role) in finding.places().skip(1) {
                writeln!(out, "{}", line(location, &format!("note: a {role}, to line {}", location.end_line)))?;
            }
        }
    }
    Ok(())
}

/// CI runners treat a line that starts with `::`, or has `##[` anywhere, as a command. Both are defused here.
fn line(location: &Location, remark: &str) -> String {
    let prefix = if location.path.trim_start().starts_with("::") { "./" } else { "" };
    printable(&format!("{prefix}{}:{}: {remark}", location.path, location.line)).replace("##[", "## [")
}
