//! HTML: the text that a browser would show.

mod attributes;
mod program;
mod style;
mod tree;

use base64::prelude::{BASE64_STANDARD, Engine};
use scraper::{ElementRef, Node};

pub(super) use program::with_source;
use style::{Style, StyleSheets};

use super::appearance::Appearance;
use super::writer::{BODY_POINTS, TextWriter};
use crate::extract::Extracted;

const NOT_RENDERED: &[&str] = &[
    "head", "script", "style", "title", "template", "noscript", "svg", "del", "rt", "rp", "iframe", "annotation", "xml",
];
/// The elements that do not break a word. Any other starts a new paragraph.
const INLINE: &[&str] = &[
    "a", "abbr", "b", "bdi", "bdo", "big", "cite", "code", "data", "dfn", "em", "font", "i", "ins", "kbd", "label",
    "mark", "o:p", "q", "rb", "ruby", "s", "samp", "small", "span", "strike", "strong", "sub", "time", "tt", "u",
    "var", "wbr",
];

/// The state that an element passes on to its children.
#[derive(Clone, Copy, Default)]
struct Inherited {
    style: Style,
    is_preformatted: bool,
}

pub(super) fn read(html: &str) -> Extracted {
    let (page, is_whole) = tree::parse(html);
    let (sheets, mut writer) = (StyleSheets::of(&page), TextWriter::default());
    let root_style =
        Style { appearance: Appearance { shaded: sheets.are_partial, ..Appearance::default() }, is_undisplayed: false };
    // A stack of the nodes still to visit, each with the state that it inherits. An element is pushed again with
    // `None`, so that it is closed after its content.
    let mut stack = vec![(*page.root_element(), Some(Inherited { style: root_style, is_preformatted: false }))];
    while let Some((node, outer)) = stack.pop() {
        match (node.value(), ElementRef::wrap(node), outer) {
            (Node::Text(text), _, Some(outer)) => write_text(&mut writer, text, outer),
            (_, Some(element), None) => write_separator(&mut writer, element),
            (Node::Element(tag), Some(element), Some(outer)) if !NOT_RENDERED.contains(&tag.name()) => {
                let mut style = sheets.style(element, outer.style);
                style.appearance.quoted |= matches!(tag.name(), "blockquote" | "q");
                let inside = Inherited { style, is_preformatted: outer.is_preformatted || tag.name() == "pre" };
                if !style.is_undisplayed {
                    write_separator(&mut writer, element);
                    if tag.name() == "br" {
                        writer.character('\n', false);
                    }
                    note_picture(&mut writer, element);
                    stack.push((node, None));
                }
                stack.extend(node.children().rev().map(|child| (child, Some(inside))));
            }
            _ => {}
        }
    }
    writer.missing = (!is_whole).then(|| format!("the limit is {} tags and texts in a page", tree::MAX_TAGS_AND_NODES));
    writer.finish()
}

fn write_text(writer: &mut TextWriter, text: &str, Inherited { style, is_preformatted }: Inherited) {
    writer.is_quoting = style.appearance.quoted;
    if style.is_hidden() && !text.trim().is_empty() {
        // Text that is not displayed takes up no space, so the spaces around it do not separate two words.
        return writer.text(if style.is_undisplayed { text.trim() } else { text }, true);
    }
    if is_preformatted {
        return writer.text(text, false);
    }
    for (number, word) in text.split(|c: char| c.is_ascii_whitespace()).enumerate().filter(|_| !style.is_undisplayed) {
        if number > 0 {
            writer.space();
        }
        writer.text(word, false);
    }
}

/// Writes the space or paragraph break, if any, that belongs at an element's start and end.
fn write_separator(writer: &mut TextWriter, element: ElementRef) {
    match element.value().name() {
        "br" => {}
        "sup" if is_word_suffix(element) => {}
        // A footnote's number must not become part of the word before it.
        "sup" | "img" => writer.space(),
        name if INLINE.contains(&name) => {}
        _ => writer.end_paragraph(),
    }
}

/// Whether a superscript is the end of a word, as in 19th or Mme.
fn is_word_suffix(superscript: ElementRef) -> bool {
    let is_link = |element: ElementRef| element.value().name() == "a";
    let first = superscript.descendants().take(8).find_map(|node| node.value().as_text());
    first.is_some_and(|text| text.chars().all(char::is_alphabetic)) && !superscript.child_elements().any(is_link)
}

/// Records a picture that is embedded in the page as a `data:` URL, since no other can be read. Its area is estimated
/// from the size of its data.
fn note_picture(writer: &mut TextWriter, element: ElementRef) {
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

/// Whether text that follows these tags would be hidden. The tags may be preceded by style sheets.
pub(super) fn hides_what_follows(tags: &str) -> bool {
    /// A letter of the Deseret alphabet, which is very unlikely to occur in the tags.
    const PROBE: char = '\u{10400}';
    let shown = read(&format!("{tags}{PROBE}"));
    !shown.text.contains(PROBE) && !shown.hidden.is_empty()
}
