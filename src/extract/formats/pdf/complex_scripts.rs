//! Lines in scripts whose glyphs do not simply follow each other: Arabic and Hebrew, which run from the right, and
//! Thai and the scripts of India, whose marks stand above, below and before their letters.
//!
//! pdfboss orders a line's spans by where they start, which separates marks from their letters and reverses ligatures.
//! So each such line is assembled here from its glyphs, and passed on as one span.

use pdfboss_text::TextSpan;
use unicode_bidi::{BidiClass, Level, ParagraphBidiInfo, bidi_class};

/// A wider gap than this is a space. This and the next two constants are in units of the font size.
const WORD_GAP: f32 = 0.15;
/// A wider gap than this lies between two columns or cells.
const COLUMN_GAP: f32 = 1.5;
/// Marks are raised and lowered by less than this.
const LINE_HEIGHT: f32 = 0.55;
const UNMAPPED: char = '\u{FFFD}';

fn is_right_to_left(c: char) -> bool {
    c >= '\u{590}' && matches!(bidi_class(c), BidiClass::R | BidiClass::AL)
}

fn is_complex_script(c: char) -> bool {
    is_right_to_left(c) || matches!(c, '\u{900}'..='\u{109F}' | '\u{1780}'..='\u{17FF}')
}

fn is_mark(c: char) -> bool {
    c >= '\u{300}' && bidi_class(c) == BidiClass::NSM
}

/// The characters of one glyph, in reading order, and its horizontal extent.
struct Glyph {
    text: String,
    left: f32,
    right: f32,
}

impl Glyph {
    fn is_mark(&self) -> bool {
        self.text.chars().all(is_mark)
    }
}

pub(super) fn join_lines(spans: Vec<TextSpan>) -> Vec<TextSpan> {
    let has_complex_script = |span: &TextSpan| !span.text.is_ascii() && span.text.chars().any(is_complex_script);
    if !spans.iter().any(has_complex_script) {
        return spans;
    }
    let join = |line: Vec<TextSpan>| if line.iter().any(has_complex_script) { vec![merge_spans(&line)] } else { line };
    lines(spans).into_iter().flat_map(join).collect()
}

/// Groups spans into lines. The spans of a line are drawn one after another and lie side by side.
fn lines(spans: Vec<TextSpan>) -> Vec<Vec<TextSpan>> {
    let (mut lines, mut left, mut right): (Vec<Vec<TextSpan>>, f32, f32) = (Vec::new(), 0.0, 0.0);
    for span in spans {
        let is_upright = |span: &TextSpan| span.rotate == 0 && !span.vertical;
        let continues = |line: &&mut Vec<TextSpan>| {
            let (size, gap) = (line[0].size.max(span.size), (span.bbox.x0 - right).max(left - span.bbox.x1));
            is_upright(&line[0])
                && is_upright(&span)
                && (line[0].y - span.y).abs() < LINE_HEIGHT * size
                && gap < COLUMN_GAP * size
        };
        if let Some(line) = lines.last_mut().filter(continues) {
            (left, right) = (left.min(span.bbox.x0), right.max(span.bbox.x1));
            line.push(span);
        } else {
            (left, right) = (span.bbox.x0, span.bbox.x1);
            lines.push(vec![span]);
        }
    }
    lines
}

fn merge_spans(line: &[TextSpan]) -> TextSpan {
    let main =
        line.iter().max_by_key(|span| (!span.text.chars().all(is_mark), span.text.trim().len())).unwrap_or(&line[0]);
    if main.rotate != 0 || main.vertical {
        return main.clone();
    }
    let glyphs: Vec<Glyph> = line.iter().flat_map(glyphs).collect();
    let has_right_to_left = line.iter().any(|span| span.text.chars().any(is_right_to_left));
    let text = if has_right_to_left { join_right_to_left(glyphs, main.size) } else { join_as_drawn(glyphs, main.size) };
    let bbox = line.iter().fold(main.bbox, |bbox, span| bbox.union(span.bbox));
    let bbox = pdfboss_core::Rect { y0: main.bbox.y0, y1: main.bbox.y1, ..bbox };
    TextSpan { text, logical: true, x: bbox.x0, end_x: bbox.x1, bbox, glyph_x: Box::default(), ..main.clone() }
}

/// A span's glyphs, in the order in which they are drawn. The characters of a ligature share one position.
fn glyphs(span: &TextSpan) -> Vec<Glyph> {
    let count = span.text.chars().count();
    let evenly = |at: usize| span.x + (span.end_x - span.x) * at as f32 / count as f32;
    let has_places = span.glyph_x.len() == count;
    let mut placed: Vec<(char, f32)> = span
        .text
        .chars()
        .enumerate()
        .map(|(at, c)| (c, if has_places { span.glyph_x[at] } else { evenly(at) }))
        .collect();
    // pdfboss has already reversed text that the file marks as reversed, except for the spaces at its ends. Restore the
    // order from left to right.
    if span.logical && has_places && !span.glyph_x.is_sorted() {
        placed.reverse();
        placed.sort_by(|a, b| a.1.total_cmp(&b.1));
    }
    // A mark has no width, so the next glyph starts where it does.
    let is_one_glyph = |a: &(char, f32), b: &(char, f32)| a.1 == b.1 && (span.logical || !is_mark(a.0));
    let groups: Vec<&[(char, f32)]> = placed.chunk_by(is_one_glyph).collect();
    let glyph = |(at, group): (usize, &&[(char, f32)])| {
        let right = groups.get(at + 1).map_or(span.end_x, |next| next[0].1);
        let characters = group.iter().map(|&(c, _)| c);
        let text = if !span.logical && is_reversed_lam_alef(group) {
            characters.rev().collect()
        } else {
            characters.collect()
        };
        Glyph { text, left: group[0].1, right }
    };
    groups.iter().enumerate().map(glyph).collect()
}

/// Whether this is a lam-alef ligature in visual order. The letters only join with the lam first, but some fonts draw
/// the ligature as two glyphs at one position, with the alef first.
fn is_reversed_lam_alef(group: &[(char, f32)]) -> bool {
    matches!(group, [('\u{622}' | '\u{623}' | '\u{625}' | '\u{627}', _), ('\u{644}', _)])
}

/// Joins glyphs in the order in which they are drawn, which for Thai and the scripts of India is the order of typing.
fn join_as_drawn(glyphs: Vec<Glyph>, size: f32) -> String {
    let (mut text, mut end) = (String::new(), f32::MAX);
    for glyph in glyphs {
        if !glyph.is_mark()
            && glyph.left - end > WORD_GAP * size
            && !text.ends_with(' ')
            && !glyph.text.starts_with(' ')
        {
            text.push(' ');
        }
        end = if text.is_empty() { glyph.right } else { end.max(glyph.right) };
        text += &glyph.text;
    }
    text
}

fn join_right_to_left(glyphs: Vec<Glyph>, size: f32) -> String {
    let (marks, mut letters): (Vec<Glyph>, Vec<Glyph>) = glyphs.into_iter().partition(Glyph::is_mark);
    letters.sort_by(|a, b| (a.left + a.right).total_cmp(&(b.left + b.right)));
    for mark in marks {
        let below = letters.partition_point(|letter| letter.left <= mark.left + 0.1 * size).saturating_sub(1);
        letters.get_mut(below).into_iter().for_each(|letter| letter.text += &mark.text);
    }
    // Justified Arabic is stretched with kashidas, whose glyph stands for no character.
    let is_kashida = |glyph: &Glyph| glyph.text.starts_with(UNMAPPED);
    let has_kashidas = 2 * letters.iter().filter(|glyph| is_kashida(glyph)).count() < letters.len();
    let (mut pieces, mut end): (Vec<&str>, f32) = (Vec::new(), f32::MAX);
    for letter in &letters {
        if letter.left - end > WORD_GAP * size && pieces.last() != Some(&" ") && letter.text != " " {
            pieces.push(" ");
        }
        end = if end == f32::MAX { letter.right } else { end.max(letter.right) };
        pieces.extend((!has_kashidas || !is_kashida(letter)).then_some(&*letter.text));
    }
    in_reading_order(&pieces)
}

/// Converts visual order to reading order. The Unicode bidirectional algorithm is nearly its own inverse, so applying
/// it again undoes it.
fn in_reading_order(pieces: &[&str]) -> String {
    let kind_of = |piece: &&str| {
        piece
            .chars()
            .find(|c| c.is_alphanumeric())
            .or(piece.chars().next())
            .filter(|&c| bidi_class(c) != BidiClass::B)
            .unwrap_or(' ')
    };
    let kinds: String = pieces.iter().map(kind_of).collect();
    let (from_right, letters) =
        (kinds.chars().filter(|&c| is_right_to_left(c)).count(), kinds.chars().filter(|c| c.is_alphabetic()).count());
    let level = if 2 * from_right >= letters { Level::rtl() } else { Level::ltr() };
    let levels = ParagraphBidiInfo::new(&kinds, Some(level)).reordered_levels_per_char(0..kinds.len());
    ParagraphBidiInfo::reorder_visual(&levels).into_iter().map(|at| pieces[at]).collect()
}
