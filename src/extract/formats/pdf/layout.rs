//! Assembles a page's text spans into lines.

use pdfboss_output::{Block, Line, page_layout};
use pdfboss_text::{ReadingOrder, TextSpan};

use super::complex_scripts;

/// One line of a page.
pub(super) struct PageLine {
    pub text: String,
    /// The y coordinate of its baseline.
    pub y: f32,
    pub ends_block: bool,
    pub is_quoted: bool,
}

pub(super) fn rows(mut spans: Vec<TextSpan>, order: ReadingOrder) -> Vec<PageLine> {
    detach_note_marks(&mut spans);
    spans.chunk_by_mut(|a, b| (a.y - b.y).abs() < 0.3 * a.size && a.x <= b.x).for_each(close_spaced_letters);
    let mut rows: Vec<PageLine> = Vec::new();
    let text = |line: &Line| line.inlines.iter().map(|inline| inline.text.as_str()).collect::<String>();
    for block in &page_layout(&complex_scripts::join_lines(spans), order).blocks {
        let lines: Vec<Vec<&Line>> = match block {
            Block::Heading { lines, .. } | Block::Paragraph { lines, .. } => {
                lines.iter().map(|line| vec![line]).collect()
            }
            Block::List { items, .. } => items.iter().flat_map(|item| &item.lines).map(|line| vec![line]).collect(),
            Block::Table { rows, .. } => {
                rows.iter().map(|row| row.iter().filter_map(|cell| cell.line.as_ref()).collect()).collect()
            }
        };
        for cells in lines.iter().filter(|cells| !cells.is_empty()) {
            let text = cells.iter().map(|line| text(line)).collect::<Vec<_>>().join(" ");
            let text = join_accents(&text.trim().replace(char::is_control, ""));
            rows.push(PageLine { text, y: cells[0].y, ends_block: false, is_quoted: false });
        }
        if let Some(row) = rows.last_mut() {
            row.ends_block = true;
        }
    }
    rows.retain(|row| !row.text.is_empty());
    rows
}

/// Closes the gaps within the words of a code listing. A listing spreads each word's letters over columns of equal
/// width, so that narrow letters look like separate words: `l i m i t`. Its real spaces are wider still.
fn close_spaced_letters(line: &mut [TextSpan]) {
    /// These three are in units of the font size.
    const MIN_LETTER_GAP: f32 = 0.04;
    const MAX_EXTRA_GAP: f32 = 0.24;
    const MIN_WORD_GAP: f32 = 0.5;
    let is_letter = |span: &TextSpan| {
        span.text.len() == 1 && span.text.starts_with(|c: char| c.is_ascii_alphanumeric() || c == '_')
    };
    // In a formula, letters and signs are in different fonts.
    let are_letters = |pair: &[TextSpan]| pair.iter().all(is_letter) && pair[0].font == pair[1].font;
    let gap = |pair: &[TextSpan]| (pair[1].x - pair[0].end_x) / pair[0].size;
    let characters: usize = line.iter().map(|span| span.text.trim().chars().count()).sum();
    let mut gaps: Vec<f32> = line.windows(2).filter(|pair| are_letters(pair)).map(gap).collect();
    gaps.retain(|&gap| gap < MIN_WORD_GAP);
    gaps.sort_by(f32::total_cmp);
    let Some(&median_gap) = gaps.get(gaps.len() / 2) else { return };
    let is_letter_spaced = median_gap >= MIN_LETTER_GAP && 4 * line.len() >= 3 * characters;
    if !is_letter_spaced {
        return;
    }
    for at in 1..line.len() {
        if are_letters(&line[at - 1..=at]) && gap(&line[at - 1..=at]) < (median_gap + MAX_EXTRA_GAP).min(MIN_WORD_GAP) {
            line[at - 1].end_x = line[at].x;
            line[at - 1].bbox.x1 = line[at].x;
        }
    }
}

/// Puts a space around each raised number, which would otherwise become part of a word.
fn detach_note_marks(spans: &mut [TextSpan]) {
    for at in 0..spans.len() {
        let is_raised_beside = |other: &TextSpan| {
            spans[at].size < 0.85 * other.size && (0.15..0.7).contains(&((spans[at].y - other.y) / other.size))
        };
        let is_number = !spans[at].text.is_empty() && spans[at].text.bytes().all(|byte| byte.is_ascii_digit());
        if is_number && [at.wrapping_sub(1), at + 1].iter().filter_map(|&other| spans.get(other)).any(is_raised_beside)
        {
            spans[at].text = format!(" {} ", spans[at].text);
        }
    }
}

/// Composes accented letters. TeX's original fonts draw an accent and then its letter, as two characters.
fn join_accents(text: &str) -> String {
    const ACCENTS: [(char, char); 9] = [
        ('`', '\u{300}'),
        ('´', '\u{301}'),
        ('ˆ', '\u{302}'),
        ('˜', '\u{303}'),
        ('˘', '\u{306}'),
        ('¨', '\u{308}'),
        ('˚', '\u{30A}'),
        ('ˇ', '\u{30C}'),
        ('¸', '\u{327}'),
    ];
    let (mut joined, mut characters) = (String::new(), text.chars().peekable());
    while let Some(c) = characters.next() {
        // The first two are also typed for apostrophes and quotes, mostly before consonants.
        let letter = characters
            .peek()
            .map(|&next| if next == 'ı' { 'i' } else { next })
            .filter(|next| !"`´".contains(c) || "aeiouAEIOU".contains(*next));
        let mark = ACCENTS.iter().find(|accent| accent.0 == c).map(|accent| accent.1);
        match letter.zip(mark).and_then(|(letter, mark)| unicode_normalization::char::compose(letter, mark)) {
            Some(accented) => joined.extend(characters.next().map(|_| accented)),
            None => joined.push(c),
        }
    }
    joined
}
