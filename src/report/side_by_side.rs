//! A pair's passages in two columns.

use std::io::{self, Write};

use super::terminal::{counted, fit_end, pad, printable, wrap};
use super::{Location, Pair, PassageKind, Report, TextStyle};

const DIVIDER: &str = " │ ";

pub(super) fn write(report: &Report, pair: &Pair, style: TextStyle, out: &mut dyn Write) -> io::Result<()> {
    let column = (style.columns() - 3) / 2;
    for (number, passage) in (1..).zip(&pair.passages) {
        let kind = match passage.kind {
            PassageKind::Verbatim => "verbatim",
        };
        let title = format!("Passage {number}: {kind}, {}", counted(passage.matched_tokens, "token"));
        writeln!(out, "\n{}", style.bold(&title))?;
        let [place_a, place_b] = [&passage.a, &passage.b].map(|location| fit_end(&place(location), column));
        writeln!(out, "{}{DIVIDER}{}", style.paint("36", &pad(&place_a, column)), style.paint("36", &place_b))?;

        let [left, right] = [&passage.a, &passage.b].map(|location| lines(report.text_at(location), column));
        for row in 0..left.len().max(right.len()) {
            let [left, right] = [&left, &right].map(|lines| lines.get(row).map_or("", String::as_str));
            writeln!(out, "{}", format!("{}{DIVIDER}{right}", pad(left, column)).trim_end())?;
        }
    }
    Ok(())
}

fn place(location: &Location) -> String {
    match (location.line, location.end_line) {
        (first, last) if first == last => format!("{}:{first}", location.path),
        (first, last) => format!("{}:{first}-{last}", location.path),
    }
}

fn lines(text: &str, columns: usize) -> Vec<String> {
    let flowed = text.split_whitespace().collect::<Vec<_>>().join(" ");
    wrap(&printable(&flowed), columns).map(String::from).collect()
}
