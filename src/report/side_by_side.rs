//! A pair's passages in two columns.

use std::io::{self, Write};

use super::locations::excerpt;
use super::names::DisplayNames;
use super::terminal::{counted, pad, printable, truncate_start, wrap};
use super::{Aside, Location, Pair, Passage, PassageKind, Report, TextStyle, attention, summary};

const DIVIDER: &str = " │ ";

pub(super) fn write(
    report: &Report,
    names: &DisplayNames,
    pair: &Pair,
    style: TextStyle,
    out: &mut dyn Write,
) -> io::Result<()> {
    // The evidence comes first. Each passage keeps the number that it has in the other formats.
    let mut passages: Vec<(usize, &Passage)> = (1..).zip(&pair.passages).collect();
    passages.sort_by_key(|(_, passage)| !passage.evidence);
    let has_others = summary::has_others(report);
    for (number, passage) in passages {
        let kind = match passage.kind {
            PassageKind::Verbatim => "verbatim",
            PassageKind::Edited => "edited",
        };
        let mut title = format!("Passage {number}: {kind}, {}", counted(passage.matched_tokens, "token"));
        if passage.kind == PassageKind::Edited && !is_code(report, &passage.a) {
            title += " unchanged, with [changes] in brackets";
        }
        for (name, within) in [("A", passage.a.within), ("B", passage.b.within)] {
            if let Some(within) = within {
                title += &format!("; {name} has it in {}", describe(within));
            }
        }
        writeln!(out)?;
        for part in [title, describe_worth(passage, has_others)] {
            wrap(&part, style.columns()).try_for_each(|line| writeln!(out, "{}", style.bold(line)))?;
        }
        if let Some(stretch) = longest_evidence(report, &passage.a) {
            wrap(&printable(&stretch), style.columns()).try_for_each(|line| writeln!(out, "{line}"))?;
        }
        write_columns(report, names, [&passage.a, &passage.b], style, out)?;
    }
    for (number, comment) in (1..).zip(&pair.comments) {
        writeln!(out, "\n{}", style.bold(&format!("Shared comment {number}")))?;
        write_columns(report, names, [&comment.a, &comment.b], style, out)?;
    }
    Ok(())
}

/// Whether a passage is evidence, or why not, and who else has it. `html/passages.js` has the same words.
fn describe_worth(passage: &Passage, has_others: bool) -> String {
    let part = if passage.a.evidence.is_empty() && passage.b.evidence.is_empty() { "" } else { " in part" };
    let mut words = match passage.explanation {
        Some(explanation) => format!("Not evidence: {}", attention::describe(explanation).1),
        None if passage.possible_summary => format!("Weak evidence{part}"),
        None => format!("Evidence{part}"),
    };
    if passage.possible_summary {
        words += "; a possible summary, since one side is far shorter";
    }
    match passage.others {
        0 if !has_others => words,
        0 => format!("{words}; no one else has most of it"),
        1 => format!("{words}; 1 other has most of it"),
        others => format!("{words}; {others} others have most of it"),
    }
}

/// Points to the evidence in the first side of a passage that is only partly evidence.
fn longest_evidence(report: &Report, location: &Location) -> Option<String> {
    let &[start, end] = location.evidence.iter().max_by_key(|[start, end]| end - start)?;
    let mut characters = report.text_at(location).chars();
    let before: String = characters.by_ref().take(start.saturating_sub(location.start)).collect();
    let stretch: String = characters.take(end - start).collect();
    let line_breaks = |text: &str| text.matches(['\r', '\n']).count() - text.matches("\r\n").count();
    let first = location.line + line_breaks(&before);
    let lines = match first + line_breaks(&stretch) {
        _ if location.page.is_some() => String::new(),
        last if last == first => format!(", in line {first} of A"),
        last => format!(", in lines {first}-{last} of A"),
    };
    let what = match location.evidence.len() {
        1 => "The evidence".into(),
        count => format!("The longest of {count} stretches of evidence"),
    };
    Some(format!("{what}{lines}: \"{}\"", excerpt(&stretch)))
}

fn write_columns(
    report: &Report,
    names: &DisplayNames,
    sides: [&Location; 2],
    style: TextStyle,
    out: &mut dyn Write,
) -> io::Result<()> {
    let column = (style.columns() - 3) / 2;
    let [place_a, place_b] = sides.map(|location| truncate_start(&place(names, location), column));
    writeln!(out, "{}{DIVIDER}{}", style.cyan(&pad(&place_a, column)), style.cyan(&place_b))?;

    let [left, right] = sides.map(|location| match is_code(report, location) {
        true => code_lines(report.text_at(location), column),
        false => prose_lines(&bracket_changes(report.text_at(location), location), column),
    });
    for row in 0..left.len().max(right.len()) {
        let [left, right] = [&left, &right].map(|lines| lines.get(row).map_or("", String::as_str));
        writeln!(out, "{}", format!("{}{DIVIDER}{right}", pad(left, column)).trim_end())?;
    }
    Ok(())
}

fn is_code(report: &Report, location: &Location) -> bool {
    report.documents[location.document].language.is_some()
}

fn place(names: &DisplayNames, location: &Location) -> String {
    let file = names.file(&location.path);
    if let Some(page) = location.page {
        return format!("{file}, page {page}");
    }
    match (location.line, location.end_line) {
        (first, last) if first == last => format!("{file}:{first}"),
        (first, last) => format!("{file}:{first}-{last}"),
    }
}

/// Puts brackets around the words of an edited passage that did not match: "the [big] ferry left".
fn bracket_changes(text: &str, location: &Location) -> String {
    if location.matched.is_empty() {
        return text.into();
    }
    let mut characters = text.chars();
    let (mut marked, mut at) = (String::new(), location.start);
    // An empty stretch at the end makes the loop handle the words after the last match too.
    for &[start, end] in location.matched.iter().chain(&[[location.end; 2]]) {
        let between: String = characters.by_ref().take(start.saturating_sub(at)).collect();
        let is_spacing = |c: char| c.is_whitespace() || c.is_ascii_punctuation() || matches!(c, '，' | '。');
        let words = between.trim_matches(is_spacing);
        let before = between.len() - between.trim_start_matches(is_spacing).len();
        match words {
            "" => marked += &between,
            _ => marked += &format!("{}[{words}]{}", &between[..before], &between[before + words.len()..]),
        }
        marked.extend(characters.by_ref().take(end - start.max(at)));
        at = end;
    }
    marked + characters.as_str()
}

fn prose_lines(text: &str, columns: usize) -> Vec<String> {
    let flowed = text.split_whitespace().collect::<Vec<_>>().join(" ");
    wrap(&printable(&flowed), columns).map(String::from).collect()
}

fn code_lines(text: &str, columns: usize) -> Vec<String> {
    let printable = crate::util::lines::spans(text)
        .map(|line| printable(&text[line].trim_end().replace('\t', "    ")).into_owned());
    printable.flat_map(|line| wrap(&line, columns).map(String::from).collect::<Vec<_>>()).collect()
}

fn describe(aside: Aside) -> &'static str {
    match aside {
        Aside::Base => "base text",
        Aside::Markup => "markup",
        Aside::Repeated => "another file",
        Aside::Quotes => "a quotation",
        Aside::References => "a reference list",
    }
}
