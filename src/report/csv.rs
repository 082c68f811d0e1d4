//! CSV as in RFC 4180, with one row for each pair.

use std::io::{self, Write};

use super::{Reason, Report, attention};

/// How the header starts, in every release.
pub(super) const SIGNATURE: &str = "a,b,score,coverage_a,coverage_b,passages,matched_tokens";

pub(super) fn write(report: &Report, writer: &mut impl Write) -> io::Result<()> {
    write!(
        writer,
        "{}{SIGNATURE},stands_out,explanation,reasons,summary\r\n",
        byte_order_mark(report.pairs.iter().all(|pair| pair.a.is_ascii() && pair.b.is_ascii()))
    )?;
    for pair in &report.pairs {
        write!(writer, "{},{},{},", cell(&pair.a), cell(&pair.b), pair.score)?;
        write!(writer, "{},{},{},{},", pair.coverage_a, pair.coverage_b, pair.passages.len(), pair.matched_tokens)?;
        let (explanation, _) = pair.explanation.map(attention::describe).unwrap_or_default();
        write!(writer, "{},{explanation},", pair.stands_out)?;
        let summary = pair.summary.as_deref().unwrap_or_default();
        write!(writer, "{},{}\r\n", reason_names(&pair.reasons)?, cell(summary))?;
    }
    Ok(())
}

/// The names that the JSON report uses, separated by spaces.
fn reason_names(reasons: &[Reason]) -> serde_json::Result<String> {
    let names: Vec<String> = serde_json::from_value(serde_json::to_value(reasons)?)?;
    Ok(names.join(" "))
}

/// Excel garbles UTF-8 that has no byte-order mark, but many scripts fail on one. So only non-ASCII files get it.
pub(super) fn byte_order_mark(is_ascii: bool) -> &'static str {
    if is_ascii { "" } else { "\u{FEFF}" }
}

/// A name as a cell that a spreadsheet shows as text and never runs as a formula.
pub(super) fn cell(name: &str) -> String {
    let mut cell = String::new();
    // A spreadsheet set to split at semicolons or tabs would start a new cell after one.
    let mut may_start_cell = true;
    for c in name.chars() {
        let starts_formula = may_start_cell && matches!(c, '=' | '+' | '-' | '@' | '＝' | '＋' | '－' | '＠');
        if starts_formula || cell.is_empty() && matches!(c, '\t' | '\r') {
            cell.push('\'');
        }
        may_start_cell = matches!(c, ';' | '\t' | '\r' | '\n') || may_start_cell && matches!(c, ' ' | '"');
        cell.push(c);
    }
    if cell.contains([',', ';', '"', '\t', '\r', '\n']) { format!("\"{}\"", cell.replace('"', "\"\"")) } else { cell }
}
