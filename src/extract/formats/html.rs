//! HTML: the text that a browser would show.

use html5gum::{DefaultEmitter, StartTag, Token, Tokenizer};

use super::writer::Writer;
use crate::extract::Extracted;

const UNSHOWN: &[&str] =
    &["script", "style", "title", "template", "noscript", "svg", "del", "rt", "iframe", "annotation"];
/// The elements that do not break a word. Any other starts a new paragraph.
const INLINE: &[&str] = &[
    "a", "abbr", "b", "bdi", "bdo", "big", "cite", "code", "data", "dfn", "em", "font", "i", "ins", "kbd", "label",
    "mark", "o:p", "q", "ruby", "s", "samp", "small", "span", "strike", "strong", "sub", "time", "tt", "u", "var",
    "wbr",
];
const QUOTATIONS: &[&str] = &["blockquote", "q"];
const VOID: &[&str] =
    &["area", "base", "br", "col", "embed", "hr", "img", "input", "link", "meta", "source", "track", "wbr"];

fn is_in(list: &[&str], name: &[u8]) -> bool {
    list.iter().any(|listed| listed.as_bytes() == name)
}

/// An element whose content is left out, until as many end tags as start tags of its name have come.
struct Skip {
    name: Vec<u8>,
    depth: usize,
    is_hidden_text: bool,
}

pub(super) fn read(html: &str) -> Extracted {
    let mut emitter = DefaultEmitter::default();
    emitter.naively_switch_states(true);
    let (mut writer, mut skip, mut preformatted) = (Writer::default(), None::<Skip>, false);
    let mut quote_depth = 0usize;
    for Ok(token) in Tokenizer::new_with_emitter(html, emitter) {
        writer.is_quoting = quote_depth > 0;
        match (token, &mut skip) {
            // A paragraph or item needs no end tag: the next one ends it.
            (Token::StartTag(tag), Some(open)) if **tag.name == open.name && !is_in(&["p", "li"], &tag.name) => {
                open.depth += 1
            }
            (Token::StartTag(tag), open) if open.as_ref().is_none_or(|open| **tag.name == open.name) => {
                let is_hidden_text = is_hidden(&tag);
                skip = ((is_hidden_text || is_in(UNSHOWN, &tag.name)) && !tag.self_closing && !is_in(VOID, &tag.name))
                    .then(|| Skip { name: tag.name.to_vec(), depth: 1, is_hidden_text });
                preformatted |= **tag.name == *b"pre";
                if skip.is_none() {
                    quote_depth += usize::from(is_in(QUOTATIONS, &tag.name));
                    separate(&mut writer, &tag.name);
                }
            }
            (Token::EndTag(tag), Some(open)) if **tag.name == open.name => {
                open.depth -= 1;
                skip.take_if(|open| open.depth == 0);
            }
            (Token::EndTag(tag), None) => {
                quote_depth = quote_depth.saturating_sub(is_in(QUOTATIONS, &tag.name).into());
                preformatted &= **tag.name != *b"pre";
                separate(&mut writer, &tag.name);
            }
            (Token::String(text), Some(Skip { is_hidden_text: true, .. })) => {
                writer.text(String::from_utf8_lossy(&text).trim(), true)
            }
            (Token::String(text), None) if preformatted => writer.text(&String::from_utf8_lossy(&text), false),
            (Token::String(text), None) => {
                for (number, word) in
                    String::from_utf8_lossy(&text).split(|c: char| c.is_ascii_whitespace()).enumerate()
                {
                    if number > 0 {
                        writer.space();
                    }
                    writer.text(word, false);
                }
            }
            _ => {}
        }
    }
    writer.finish()
}

fn separate(writer: &mut Writer, name: &[u8]) {
    match name {
        b"br" => writer.character('\n', false),
        // A footnote's number must not become part of the word before it.
        b"sup" | b"img" => writer.space(),
        _ if is_in(INLINE, name) => {}
        _ => writer.end_paragraph(),
    }
}

fn is_hidden(tag: &StartTag<()>) -> bool {
    let style =
        tag.attributes.get(&b"style"[..]).map(|style| String::from_utf8_lossy(style).to_lowercase().replace(' ', ""));
    let hides = |rule: &str| {
        matches!(
            rule.trim_end_matches("!important"),
            "display:none" | "visibility:hidden" | "font-size:0" | "font-size:0px"
        )
    };
    tag.attributes.contains_key(&b"hidden"[..]) || style.is_some_and(|style| style.split(';').any(hides))
}
