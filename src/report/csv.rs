//! CSV as in RFC 4180, with one row for each pair.

use std::io::{self, Write};

use rustc_hash::FxHashMap;

use super::{Document, Group, Reason, Report, attention, summary};

/// How the header starts, in every release.
pub(super) const SIGNATURE: &str = "a,b,score,coverage_a,coverage_b,passages,matched_tokens";
/// The headers of the other commands' tables, by which their files too are recognised as reports.
pub(crate) const DUPLICATES_HEADER: &str = "name,keep,relation,of,coverage,in_source,id";
pub(crate) const CHANGES_HEADER: &str = "kind,old_line,new_line,removed,added,text";

pub(super) fn write(report: &Report, writer: &mut impl Write) -> io::Result<()> {
    let identical = || summary::identical_sets(report).flat_map(represented);
    let names = report.pairs.iter().map(|pair| [&pair.a, &pair.b]).chain(identical());
    let mark = byte_order_mark(names.flatten().all(|name| name.is_ascii()));
    write!(writer, "{mark}{SIGNATURE},stands_out,explanation,reasons,summary,b_is_source\r\n")?;
    write_identical(report, identical(), writer)?;
    for pair in &report.pairs {
        write!(writer, "{},{},{},", cell(&pair.a), cell(&pair.b), pair.score)?;
        write!(writer, "{},{},{},{},", pair.coverage_a, pair.coverage_b, pair.passage_count(), pair.matched_tokens)?;
        let (explanation, _) = pair.explanation.map(attention::describe).unwrap_or_default();
        write!(writer, "{},{explanation},", pair.stands_out)?;
        let summary = pair.summary.as_deref().unwrap_or_default();
        write!(writer, "{},{},{}\r\n", reason_names(&pair.reasons)?, cell(summary), pair.b_is_source)?;
    }
    Ok(())
}

/// Pairs a set's representative with each of its other members.
fn represented(set: &Group) -> impl Iterator<Item = [&String; 2]> {
    let pairs = set.representative.iter().flat_map(|first| set.members.iter().map(move |member| [first, member]));
    pairs.filter(|[first, member]| first != member)
}

/// A large set of identical submissions has no pairs in the report, but must not look like an empty table.
fn write_identical<'a>(
    report: &Report,
    pairs: impl Iterator<Item = [&'a String; 2]>,
    writer: &mut impl Write,
) -> io::Result<()> {
    let mut files: FxHashMap<&str, Vec<&Document>> = FxHashMap::default();
    for [a, b] in pairs {
        if files.is_empty() {
            report.documents.iter().for_each(|file| files.entry(file.owner()).or_default().push(file));
        }
        let files = files.get(&**b).map_or(&[][..], Vec::as_slice);
        let (tokens, is_source) =
            (files.iter().map(|file| file.tokens).sum::<usize>(), files.iter().any(|file| file.against));
        write!(writer, "{},{},1,1,1,{},{tokens},", cell(a), cell(b), files.len())?;
        write!(writer, "true,,same_text,one of many that are identical,{is_source}\r\n")?;
    }
    Ok(())
}

/// The names that the JSON report uses, separated by spaces.
fn reason_names(reasons: &[Reason]) -> serde_json::Result<String> {
    let names: Vec<String> = serde_json::from_value(serde_json::to_value(reasons)?)?;
    Ok(names.join(" "))
}

/// Excel garbles UTF-8 that has no byte-order mark, but many scripts fail on one. So only non-ASCII files get it.
pub(crate) fn byte_order_mark(is_ascii: bool) -> &'static str {
    if is_ascii { "" } else { "\u{FEFF}" }
}

/// A name as a cell that a spreadsheet shows as text and never runs as a formula.
pub(crate) fn cell(name: &str) -> String {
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
    // A CI runner would take a row that starts with `::` for a command.
    let needs_quotes = cell.contains([',', ';', '"', '\t', '\r', '\n']) || cell.trim_start().starts_with("::");
    if needs_quotes { format!("\"{}\"", cell.replace('"', "\"\"")) } else { cell }
}
