//! PDF, through pdfboss. No other module knows that engine.

mod furniture;
mod gibberish;
mod tags;
mod visible;

use pdfboss_core::{Document, Error, StructureTree};
use pdfboss_output::{Block, Line, page_layout, retain_spans_on_page};
use pdfboss_text::{FontCache, ReadingOrder, SkippedTextKind, TextSpan, extract_spans_reporting_cached};

use super::writer::Writer;
use crate::Unreadable;
use crate::extract::Extracted;

/// One line of a page.
struct Row {
    text: String,
    /// The height of its baseline.
    y: f32,
    ends_block: bool,
    is_quoted: bool,
}

#[derive(Default)]
struct Page {
    rows: Vec<Row>,
    hidden_spans: usize,
    fault: Option<Fault>,
}

#[derive(Clone, Copy, PartialEq)]
enum Fault {
    Picture,
    Gibberish,
    Broken,
}

pub(super) fn read(bytes: Vec<u8>) -> Result<Extracted, Unreadable> {
    // The engine would recover what it can, and often nothing, without a word.
    let tail = memchr::memmem::rfind(&bytes, b"%%EOF")
        .or_else(|| memchr::memmem::rfind(&bytes, b"startxref"))
        .map(|end| &bytes[end..]);
    if tail.is_none_or(|tail| memchr::memmem::find(tail, b" obj").is_some()) {
        return Err(Unreadable::Damaged("the PDF ends early".into()));
    }
    let document = match Document::load(bytes) {
        Ok(document) if !document.is_locked() => document,
        Ok(_) | Err(Error::Encrypted) => return Err(Unreadable::Password),
        Err(error) => return Err(Unreadable::Damaged(error.to_string())),
    };
    let (fonts, tree) = (FontCache::default(), document.structure_tree());
    let broken = |_| Page { fault: Some(Fault::Broken), ..Page::default() };
    let mut pages: Vec<Page> = (0..document.flattened_page_count())
        .map(|index| read_page(&document, tree.as_ref(), index, &fonts).unwrap_or_else(broken))
        .collect();
    let count = |fault| pages.iter().filter(|page| page.fault == Some(fault)).count();
    let faults = [
        (Fault::Broken, "damaged"),
        (Fault::Gibberish, "in fonts that give gibberish"),
        (Fault::Picture, "pictures with no text layer"),
    ];
    let missing: Vec<_> = faults
        .iter()
        .filter(|(fault, _)| count(*fault) > 0)
        .map(|(fault, words)| format!("{} of {} pages are {words}", count(*fault), pages.len()))
        .collect();

    let (has_gibberish, has_damage) = (count(Fault::Gibberish) > 0, count(Fault::Broken) > 0 || pages.is_empty());
    furniture::remove(&mut pages);
    if pages.iter().all(|page| page.rows.is_empty() && page.hidden_spans == 0) {
        return Err(match (has_gibberish, has_damage) {
            (true, _) => Unreadable::Gibberish,
            (_, true) => Unreadable::Damaged("no page could be read".into()),
            _ => Unreadable::NoTextLayer,
        });
    }
    let mut extracted = write(&pages);
    extracted.missing = (!missing.is_empty()).then(|| missing.join(", and "));
    Ok(extracted)
}

fn write(pages: &[Page]) -> Extracted {
    let mut writer = Writer::default();
    for page in pages {
        writer.start_page();
        for row in &page.rows {
            writer.is_quoting = row.is_quoted;
            writer.text(&join_accents(&row.text.replace(char::is_control, "")), false);
            // The engine ends a block at every line of double-spaced text, and at every page.
            if row.ends_block && row.text.ends_with(['.', '!', '?', '”', '。']) {
                writer.end_paragraph()
            } else {
                writer.character('\n', false)
            }
        }
    }
    let mut extracted = writer.finish();
    extracted.hidden = pages
        .iter()
        .zip(&extracted.pages)
        .flat_map(|(page, &start)| std::iter::repeat_n(start, page.hidden_spans))
        .collect();
    extracted
}

fn read_page(
    document: &Document,
    tree: Option<&StructureTree>,
    index: usize,
    fonts: &FontCache,
) -> Result<Page, Error> {
    let page = document.page(index)?;
    let (mut spans, report) = extract_spans_reporting_cached(document, &page, fonts, ReadingOrder::Content)?;
    retain_spans_on_page(&mut spans, &page);
    let scene = visible::Scene::new(document, &page, fonts);
    let hidden_spans = scene.remove_hidden(&mut spans);
    furniture::remove_marked(&mut spans, page.crop_box);
    detach_note_marks(&mut spans);

    let quoted = tree.map_or(Vec::new(), |tree| tags::quoted_spans(document, tree, &page, fonts));
    let mut rows: Vec<Row> = Vec::new();
    let text = |line: &Line| line.inlines.iter().map(|inline| inline.text.as_str()).collect::<String>();
    for block in &page_layout(&spans, report.order).blocks {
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
            let y = cells[0].y;
            let is_quoted = quoted.iter().any(|span| (span.y - y).abs() < 1.0 && text.contains(span.text.trim()));
            rows.push(Row { text: text.trim().into(), y, ends_block: false, is_quoted });
        }
        rows.last_mut().into_iter().for_each(|row| row.ends_block = true);
    }
    rows.retain(|row| !row.text.is_empty());

    let all: String = rows.iter().flat_map(|row| [&row.text, " "]).collect();
    let has_lost_text = report
        .skipped
        .iter()
        .any(|skipped| matches!(skipped.kind, SkippedTextKind::PageContents | SkippedTextKind::Form));
    let fault = if gibberish::is_gibberish(&all) {
        rows.clear();
        Some(Fault::Gibberish)
    } else if has_lost_text {
        Some(Fault::Broken)
    } else {
        // A scanner's app may stamp its name or a page number on the picture.
        (all.len() < 40 && scene.is_mostly_picture()).then_some(Fault::Picture)
    };
    Ok(Page { rows, hidden_spans, fault })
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

/// TeX's original fonts draw an accent and then its letter, as two characters.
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
