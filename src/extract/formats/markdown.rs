//! Markdown without its markup. The text keeps its line numbers.

use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};

use super::html;
use super::writer::SameLines;
use crate::util::lines;

pub(super) fn read(source: &str) -> String {
    let options =
        Options::ENABLE_TABLES | Options::ENABLE_FOOTNOTES | Options::ENABLE_STRIKETHROUGH | Options::ENABLE_TASKLISTS;
    let mut text = SameLines::new(source);
    for (event, place) in Parser::new_ext(source, options).into_offset_iter() {
        match event {
            Event::Text(piece) => {
                lines::spans(&piece).for_each(|line| text.push(place.start + line.start, &piece[line]))
            }
            Event::Code(piece) => text.push(place.start, &piece),
            Event::Start(Tag::HtmlBlock) => {
                // A comment or script can span lines, so the block as a whole decides what shows.
                let block = &source[place.clone()];
                let shown = html::read(block).text;
                let mut at = 0;
                for word in shown.split_whitespace() {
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
    text.text
}
