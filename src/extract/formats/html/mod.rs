//! HTML: the text that a browser would show.

mod program;
mod style;
mod tree;

use base64::prelude::{BASE64_STANDARD, Engine};
use scraper::{ElementRef, Node};

pub(super) use program::with_source;
use style::{Sheets, Style};

use super::look::Look;
use super::writer::{BODY_POINTS, Writer};
use crate::extract::Extracted;

const UNSHOWN: &[&str] = &[
    "head", "script", "style", "title", "template", "noscript", "svg", "del", "rt", "rp", "iframe", "annotation", "xml",
];
/// The elements that do not break a word. Any other starts a new paragraph.
const INLINE: &[&str] = &[
    "a", "abbr", "b", "bdi", "bdo", "big", "cite", "code", "data", "dfn", "em", "font", "i", "ins", "kbd", "label",
    "mark", "o:p", "q", "rb", "ruby", "s", "samp", "small", "span", "strike", "strong", "sub", "time", "tt", "u",
    "var", "wbr",
];

/// What holds inside an element.
#[derive(Clone, Copy, Default)]
struct Inside {
    style: Style,
    is_preformatted: bool,
}

pub(super) fn read(html: &str) -> Extracted {
    let (page, is_whole) = tree::parse(html);
    let (sheets, mut writer) = (Sheets::of(&page), Writer::default());
    let paper = Style { look: Look { shaded: sheets.are_partial, ..Look::default() }, is_gone: false };
    // The nodes still to visit, last first. An element comes again after its content, to be closed.
    let mut waiting = vec![(*page.root_element(), Some(Inside { style: paper, is_preformatted: false }))];
    while let Some((node, outer)) = waiting.pop() {
        match (node.value(), ElementRef::wrap(node), outer) {
            (Node::Text(text), _, Some(outer)) => write_text(&mut writer, text, outer),
            (_, Some(element), None) => separate(&mut writer, element),
            (Node::Element(tag), Some(element), Some(outer)) if !UNSHOWN.contains(&tag.name()) => {
                let mut style = sheets.style(element, outer.style);
                style.look.quoted |= matches!(tag.name(), "blockquote" | "q");
                let inside = Inside { style, is_preformatted: outer.is_preformatted || tag.name() == "pre" };
                if !style.is_gone {
                    separate(&mut writer, element);
                    if tag.name() == "br" {
                        writer.character('\n', false);
                    }
                    note_picture(&mut writer, element);
                    waiting.push((node, None));
                }
                waiting.extend(node.children().rev().map(|child| (child, Some(inside))));
            }
            _ => {}
        }
    }
    writer.missing = (!is_whole).then(|| format!("the limit is {} tags and texts in a page", tree::MOST_PARTS));
    writer.finish()
}

fn write_text(writer: &mut Writer, text: &str, Inside { style, is_preformatted }: Inside) {
    writer.is_quoting = style.look.quoted;
    if style.is_hidden() && !text.trim().is_empty() {
        // What is not displayed takes no room, so not even its spaces part two words.
        return writer.text(if style.is_gone { text.trim() } else { text }, true);
    }
    if is_preformatted {
        return writer.text(text, false);
    }
    for (number, word) in text.split(|c: char| c.is_ascii_whitespace()).enumerate().filter(|_| !style.is_gone) {
        if number > 0 {
            writer.space();
        }
        writer.text(word, false);
    }
}

fn separate(writer: &mut Writer, element: ElementRef) {
    match element.value().name() {
        "br" => {}
        "sup" if is_ending(element) => {}
        // A footnote's number must not become part of the word before it.
        "sup" | "img" => writer.space(),
        name if INLINE.contains(&name) => {}
        _ => writer.end_paragraph(),
    }
}

/// Whether raised text ends a word, as in 19th or Mme.
fn is_ending(raised: ElementRef) -> bool {
    let is_link = |element: ElementRef| element.value().name() == "a";
    let first = raised.descendants().take(8).find_map(|node| node.value().as_text());
    first.is_some_and(|text| text.chars().all(char::is_alphabetic)) && !raised.child_elements().any(is_link)
}

/// Only a picture that the page itself holds could be read. Its file's size stands in for its area.
fn note_picture(writer: &mut Writer, element: ElementRef) {
    const SQUARE_POINTS_PER_BYTE: f32 = 1.0;
    const PAGE_SQUARE_POINTS: f32 = 300_000.0;
    let source =
        element.attr("src").filter(|source| element.value().name() == "img" && source.starts_with("data:image/"));
    if let Some((_, encoded)) = source.and_then(|source| source.split_once(";base64,")) {
        let area = (encoded.len() as f32 * SQUARE_POINTS_PER_BYTE).min(PAGE_SQUARE_POINTS);
        writer.picture(area, BODY_POINTS, || {
            BASE64_STANDARD.decode(encoded.replace(char::is_whitespace, "")).unwrap_or_default()
        });
    }
}

/// Whether text would be hidden after some tags, which may follow style sheets.
pub(super) fn hides_what_follows(tags: &str) -> bool {
    /// A letter of an alphabet that no one uses.
    const PROBE: char = '\u{10400}';
    let shown = read(&format!("{tags}{PROBE}"));
    !shown.text.contains(PROBE) && !shown.hidden.is_empty()
}
