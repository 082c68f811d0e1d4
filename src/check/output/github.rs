//! Findings as workflow commands of GitHub Actions.

use std::io::{self, Write};

use crate::check::findings::Findings;
use crate::report::{Location, printable};

pub(super) const SIGNATURE: &str = "title=Copied text::";

pub(super) fn write(findings: &Findings, out: &mut impl Write) -> io::Result<()> {
    // The repeated share can fail a check that has no new finding, and the log must say why.
    if findings.is_over_limit() {
        writeln!(out, "::error {SIGNATURE}{}", escape_data(&format!("{} {}", findings.summary(), findings.share())))?;
    }
    for finding in &findings.findings {
        let Some(Location { path, line, end_line, .. }) = finding.locations.first() else { continue };
        let file = escape_data(path).replace(':', "%3A").replace(',', "%2C");
        let level = if findings.is_failure(finding) { "error" } else { "warning" };
        writeln!(
            out,
            "::{level} file={file},line={line},endLine={end_line},{SIGNATURE}{}",
            escape_data(&finding.message(0))
        )?;
    }
    Ok(())
}

fn escape_data(text: &str) -> String {
    printable(&text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A")).into_owned()
}
