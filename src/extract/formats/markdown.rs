//! Markdown without its markup. The text keeps its line numbers.

use std::borrow::Cow;

use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag, TagEnd};

use super::html;
use super::line_writer::LineWriter;
use crate::extract::Extracted;
use crate::util::lines;
use crate::util::ranges::Ranges;

/// The limit on the style sheets that are kept, since they are parsed again for each HTML tag.
const MAX_STYLE_BYTES: usize = 4096;

/// Tracks the HTML tags in a Markdown file, to know whether the text after them is visible.
#[derive(Default)]
struct HiddenHtml {
    styles: String,
    /// The name of the element that is hiding the text, and how many elements of that name are open, counting from it.
    element: Option<(String, usize)>,
}

impl HiddenHtml {
    fn follow(&mut self, html: &str) {
        if html.starts_with("<style") && self.styles.len() + html.len() <= MAX_STYLE_BYTES {
            return self.styles.push_str(html);
        }
        for tag in html.split('<').skip(1).filter_map(|rest| Some(rest.split_once('>')?.0)) {
            let name = tag.trim_start_matches('/').split(char::is_whitespace).next().unwrap_or_default();
            let may_hide =
                || ["hidden", "style", "color"].iter().any(|word| tag.contains(word)) || !self.styles.is_empty();
            match &mut self.element {
                Some((open, depth)) if open == name && tag.starts_with('/') => *depth -= 1,
                Some((open, depth)) if open == name => *depth += 1,
                None if may_hide() && html::hides_what_follows(&format!("{}<{tag}>", self.styles)) => {
                    self.element = Some((name.into(), 1))
                }
                _ => {}
            }
            self.element.take_if(|(_, depth)| *depth == 0);
        }
    }

    /// A span ends with its paragraph, even if its end tag was forgotten.
    fn end_paragraph(&mut self) {
        self.element.take_if(|(name, _)| !matches!(&**name, "div" | "section" | "details" | "table"));
    }
}

pub(super) fn read(source: &str) -> Extracted {
    let options =
        Options::ENABLE_TABLES | Options::ENABLE_FOOTNOTES | Options::ENABLE_STRIKETHROUGH | Options::ENABLE_TASKLISTS;
    let mut text = LineWriter::new(source);
    let (mut quote_depth, mut hiding) = (0usize, HiddenHtml::default());
    let (mut chunks, mut listings, mut open_block) = (Vec::new(), Vec::new(), (String::new(), 0));
    let parsed = without_lone_returns(source);
    for (event, place) in Parser::new_ext(&parsed, options).into_offset_iter() {
        text.set_quoting(quote_depth > 0);
        match event {
            Event::Text(piece) | Event::Code(piece) if hiding.element.is_some() => text.hide(place.start, &piece),
            Event::End(TagEnd::Paragraph | TagEnd::Heading(_) | TagEnd::Item) => hiding.end_paragraph(),
            Event::Text(piece) => {
                lines::spans(&piece).for_each(|line| text.push(place.start + line.start, &piece[line]))
            }
            Event::Start(Tag::CodeBlock(kind)) => {
                let label = if let CodeBlockKind::Fenced(label) = kind { label.into_string() } else { String::new() };
                open_block = (label, text.text.len() as u32);
            }
            Event::End(TagEnd::CodeBlock) => {
                let (label, start) = std::mem::take(&mut open_block);
                let bytes = start..text.text.len() as u32;
                match chunk_language(&label) {
                    Some(language) => chunks.push((language, bytes)),
                    None => listings.push((label, bytes)),
                }
            }
            Event::Start(Tag::BlockQuote(_)) => quote_depth += 1,
            Event::End(TagEnd::BlockQuote(_)) => quote_depth = quote_depth.saturating_sub(1),
            Event::Code(piece) => text.push(place.start, &piece),
            Event::Start(Tag::HtmlBlock) => {
                // A comment or script can span lines, so the block as a whole decides what shows.
                let block = &source[place.clone()];
                let shown = html::read(&format!("{}{block}", hiding.styles));
                text.hide(place.start, &shown.hidden_words);
                hiding.follow(block);
                let quoted: Ranges = shown.block_quotes.into_iter().collect();
                // Find each visible word in the source, so that it goes on the right line.
                let (mut at, mut shown_at) = (0, 0);
                for piece in shown.text.split_inclusive(char::is_whitespace) {
                    let (word, here) = (piece.trim_end(), shown_at..shown_at + 1);
                    shown_at += piece.len() as u32;
                    if word.is_empty() {
                        continue;
                    }
                    text.set_quoting(quote_depth > 0 || quoted.intersects(&here));
                    let nearby = &block[at..block.floor_char_boundary(at + 4096)];
                    at += nearby.find(word).map_or(0, |offset| offset + word.len());
                    text.push(place.start + at.saturating_sub(1), &format!("{word} "));
                }
            }
            Event::InlineHtml(tag) if tag.starts_with("<br") => text.push(place.start, " "),
            Event::InlineHtml(tag) => hiding.follow(&tag),
            Event::End(TagEnd::TableCell) => text.push(place.start, "\t"),
            _ => {}
        }
    }
    text.push(source.len(), "");
    let language = chunks.iter().max_by_key(|(_, bytes)| bytes.len()).map(|(language, _)| language.clone());
    Extracted {
        cells: language.map(|language| (language, chunks.into_iter().map(|(_, bytes)| bytes).collect())),
        listings,
        ..text.finish()
    }
}

/// Replaces each CR that no LF follows with an LF, because the parser misses the end of a fenced block whose lines end
/// in CR alone. Byte offsets do not change.
fn without_lone_returns(source: &str) -> Cow<'_, str> {
    if !source.contains('\r') {
        return source.into();
    }
    let lines = lines::spans(source).map(|line| &source[line]);
    lines.flat_map(|line| line.strip_suffix('\r').map_or([line, ""], |bare| [bare, "\n"])).collect::<String>().into()
}

/// The language of an executable chunk, which R Markdown and Quarto label like `{r name, echo=FALSE}`.
fn chunk_language(label: &str) -> Option<String> {
    let name = label.strip_prefix('{')?.split([' ', ',', '}']).next()?;
    name.starts_with(char::is_alphabetic).then(|| name.into())
}
