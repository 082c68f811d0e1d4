//! Subtitles in SubRip, WebVTT, SubViewer and SubStation Alpha: the words that are shown, without numbers and times.

use std::ops::Range;

use super::{Line, blank, end_of, lines_of};
use crate::extract::detect::is_cue_timing;

pub(in crate::extract::formats) fn read(source: &str) -> String {
    let lines = lines_of(source);
    let shown = if source.trim_start().starts_with("[Script Info]") { dialogue(&lines) } else { cue_texts(&lines) };
    let (mut markup, mut hidden_from) = (Vec::new(), 0);
    for line in shown {
        markup.push(hidden_from..line.start);
        markup.extend(tags(line.text).into_iter().map(|tag| line.start + tag.start..line.start + tag.end));
        hidden_from = line.bytes().end;
    }
    markup.push(hidden_from..source.len());
    blank(source, markup)
}

/// The lines of each cue after its timing. WebVTT's header, notes and styles are blocks without one.
fn cue_texts<'a>(lines: &[Line<'a>]) -> Vec<Line<'a>> {
    const OTHER_BLOCKS: [&str; 4] = ["WEBVTT", "NOTE", "STYLE", "REGION"];
    let is_web_vtt = lines.iter().find(|line| !line.is_blank()).is_some_and(|line| line.text.starts_with("WEBVTT"));
    let (mut shown, mut is_in_cue) = (Vec::new(), false);
    for (number, line) in lines.iter().enumerate() {
        let starts_block = number == 0 || lines[number - 1].is_blank();
        let precedes_timing = lines.get(number + 1).is_some_and(|next| is_cue_timing(next.text));
        // Some files leave out the blank line before a cue's number, and some have a blank line inside a cue.
        let is_identifier = precedes_timing && (starts_block || line.text.trim().parse::<u32>().is_ok());
        if is_cue_timing(line.text) {
            is_in_cue = true;
        } else if is_web_vtt && starts_block && OTHER_BLOCKS.iter().any(|name| line.text.starts_with(name)) {
            is_in_cue = false;
        } else if is_in_cue && !is_identifier {
            shown.push(*line);
        }
    }
    shown
}

/// The last field of each `Dialogue:` line of SubStation Alpha.
fn dialogue<'a>(lines: &[Line<'a>]) -> Vec<Line<'a>> {
    const FIELDS: usize = 10;
    let text_of = |line: &Line<'a>| {
        let text = line.text.strip_prefix("Dialogue:")?.splitn(FIELDS, ',').nth(FIELDS - 1)?;
        Some(Line { start: line.bytes().end - text.len(), text })
    };
    lines.iter().filter_map(text_of).collect()
}

/// Tags such as `<i>`, `<v Ann>` and `{\an8}`, and escapes such as `&nbsp;` and `\N`.
fn tags(text: &str) -> Vec<Range<usize>> {
    const ESCAPES: [&str; 9] = ["&amp;", "&lt;", "&gt;", "&nbsp;", "&lrm;", "&rlm;", "\\N", "\\n", "\\h"];
    let tag_at = |(start, sign): (usize, &str)| {
        let rest = &text[start..];
        let end = match sign {
            "<" if rest[1..].starts_with(|c: char| c.is_ascii_alphanumeric() || c == '/') => end_of(text, start, ">"),
            "{" if rest.starts_with("{\\") => end_of(text, start, "}"),
            _ => ESCAPES.iter().find(|escape| rest.starts_with(*escape)).map(|escape| start + escape.len()),
        };
        Some(start..end?)
    };
    text.match_indices(['<', '{', '&', '\\']).filter_map(tag_at).collect()
}
