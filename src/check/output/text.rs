//! Findings as `path:line:` lines.

use std::io::{self, Write};

use crate::check::findings::{Finding, Findings};
use crate::report::{Location, defuse, printable};

pub(super) fn write(findings: &Findings, out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "{}", findings.summary())?;
    if findings.repeated_share > 0.0 || findings.max_repeated.is_some() {
        writeln!(out, "{}", findings.share())?;
    }
    for (number, (heading, section)) in findings.sections().enumerate() {
        if number > 0 {
            writeln!(out, "\n{heading}")?;
        }
        write_each(section, out)?;
    }
    Ok(())
}

#[cfg(feature = "cli")]
impl Findings {
    /// Lists the passages that were excused as licence notices.
    pub(crate) fn write_licences(&self, out: &mut impl Write) -> io::Result<()> {
        if !self.licences.is_empty() {
            writeln!(out, "\nExcused as licence notices")?;
        }
        write_each(&self.licences, out)
    }
}

fn write_each(findings: &[Finding], out: &mut impl Write) -> io::Result<()> {
    for finding in findings {
        let Some(first) = finding.locations.first() else { continue };
        writeln!(out, "\n{}", line(first, &format!("{}: {}", finding.message(0), finding.excerpt)))?;
        for (location, role) in finding.places().skip(1) {
            // Which of several places is the original is not known, so none is called the copy.
            let what = if role == "source" { "the source is here" } else { "it is here too" };
            writeln!(out, "{}", line(location, &format!("note: {what}, up to line {}", location.end_line)))?;
        }
    }
    Ok(())
}

fn line(location: &Location, remark: &str) -> String {
    defuse(&printable(&format!("{}:{}: {remark}", location.path, location.line)), "./").into()
}
