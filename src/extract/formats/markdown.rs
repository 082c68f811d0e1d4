//! Markdown without its markup. The text keeps its line numbers.

use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};

use super::html;
use super::writer::SameLines;
use crate::extract::Extracted;
use crate::util::lines;
use crate::util::ranges::Ranges;

pub(super) fn read(source: &str) -> Extracted {
    let options =
        Options::ENABLE_TABLES | Options::ENABLE_FOOTNOTES | Options::ENABLE_STRIKETHROUGH | Options::ENABLE_TASKLISTS;
    let mut text = SameLines::new(source);
    let mut quote_depth = 0usize;
    for (event, place) in Parser::new_ext(source, options).into_offset_iter() {
        text.set_quoting(quote_depth > 0);
        match event {
            Event::Text(piece) => {
                lines::spans(&piece).for_each(|line| text.push(place.start + line.start, &piece[line]))
            }
            Event::Start(Tag::BlockQuote(_)) => quote_depth += 1,
            Event::End(TagEnd::BlockQuote(_)) => quote_depth = quote_depth.saturating_sub(1),
            Event::Code(piece) => text.push(place.start, &piece),
            Event::Start(Tag::HtmlBlock) => {
                // A comment or script can span lines, so the block as a whole decides what shows.
                let block = &source[place.clone()];
                let shown = html::read(block);
                let quoted: Ranges = shown.block_quotes.into_iter().collect();
                let (mut at, mut shown_at) = (0, 0);
                for piece in shown.text.split_inclusive(char::is_whitespace) {
                    let (word, here) = (piece.trim_end(), shown_at..shown_at + 1);
                    shown_at += piece.len() as u32;
                    if word.is_empty() {
                        continue;
                    }
                    text.set_quoting(quote_depth > 0 || quoted.touches(&here));
                    let nearby = &block[at..block.floor_char_boundary(at + 4096)];
                    at += nearby.find(word).map_or(0, |offset| offset + word.len());
                    text.push(place.start + at.saturating_sub(1), &format!("{word} "));
                }
            }
            Event::InlineHtml(tag) if tag.starts_with("<br") => text.push(place.start, " "),
            Event::End(TagEnd::TableCell) => text.push(place.start, "\t"),
            _ => {}
        }
    }
    text.push(source.len(), "");
    text.finish()
}
