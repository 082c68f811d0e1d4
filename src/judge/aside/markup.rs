//! Sets aside the tags of XML and SVG and the keys of JSON, which a program writes in the same way for everyone.

use serde::de::IgnoredAny;

use crate::collection::{Document, Kind};
use crate::input::extension;
use crate::settings::Aside;
use crate::util::ranges::{Ranges, Span};
use crate::util::xml::markup_length;

/// Elements whose content is not prose.
const DATA_ELEMENTS: [&str; 3] = ["style", "script", "metadata"];
/// A value whose first word is longer than this is an id, a URL or encoded data.
const MAX_WORD_BYTES: usize = 40;

/// Leaves only the words that someone may have written.
pub(crate) fn remove_markup(document: &mut Document) {
    let text = document.text.trim_start();
    let words = match (document.kind(), text.as_bytes().first()) {
        (Kind::Prose, Some(b'<')) if is_xml(&document.path, text) => xml_text(&document.text),
        (Kind::Prose, Some(b'{' | b'[')) if is_json(&document.path, text) => json_sentences(&document.text),
        _ => return,
    };
    let kept: Ranges = words.iter().map(|bytes| document.tokens.within(bytes)).collect();
    let markup = kept.gaps(&(0..document.tokens.len() as u32)).into_iter().collect();
    document.set_aside(Aside::Markup, &markup);
    // A tag does not interrupt the text, so a passage runs on across it.
    document.tokens.forget_cuts();
}

fn tag_name(tag: &str) -> &str {
    tag.split(|c: char| c.is_whitespace() || matches!(c, '>' | '/')).next().unwrap_or_default()
}

fn is_xml(path: &str, text: &str) -> bool {
    let root = tag_name(&text[1..]);
    matches!(root, "?xml" | "svg" | "!DOCTYPE")
        || matches!(&*extension(path), "xml" | "svg")
        || text.trim_end().ends_with(&format!("</{root}>"))
}

/// Whether a file is JSON or JSON Lines, by its name or by its content.
fn is_json(path: &str, text: &str) -> bool {
    matches!(&*extension(path), "json" | "jsonl" | "ndjson")
        || serde_json::Deserializer::from_str(text).into_iter::<IgnoredAny>().all(|value| value.is_ok())
}

fn is_words(text: &str) -> bool {
    !text.is_ascii() || text.split_ascii_whitespace().next().is_some_and(|word| word.len() <= MAX_WORD_BYTES)
}

/// The byte ranges of the text between tags.
fn xml_text(xml: &str) -> Vec<Span> {
    let (mut texts, mut at, mut data_element) = (Vec::new(), 0, None);
    let end_of = |mark: &str, from: usize| xml[from..].find(mark).map_or(xml.len(), |offset| from + offset);
    while at < xml.len() {
        let rest = &xml[at..];
        let (text, next) = if rest.starts_with("<![CDATA[") {
            let end = end_of("]]>", at);
            (at + "<![CDATA[".len()..end, end)
        } else if let Some(inside) = rest.strip_prefix('<') {
            let end = at + markup_length(rest);
            let (tag, name) = (&xml[at..end], tag_name(inside.trim_start_matches('/')));
            if data_element == Some(name) {
                data_element = None;
            } else if DATA_ELEMENTS.contains(&name) && !tag.ends_with("/>") && !tag.starts_with("</") {
                data_element = data_element.or(Some(name));
            }
            (at..at, end)
        } else {
            let end = end_of("<", at);
            (at..end, end)
        };
        if data_element.is_none() && xml.get(text.clone()).is_some_and(is_words) {
            texts.push(text.start as u32..text.end as u32);
        }
        at = next;
    }
    texts
}

/// The byte ranges of the string values that have several words. A single word is most likely a program's constant.
fn json_sentences(json: &str) -> Vec<Span> {
    let (mut sentences, mut start, mut is_escaped) = (Vec::new(), None, false);
    for (at, byte) in json.bytes().enumerate() {
        if byte == b'"' && !is_escaped {
            match start.take() {
                None => start = Some(at + 1),
                Some(start) => {
                    let (value, is_key) = (&json[start..at], json[at + 1..].trim_start().starts_with(':'));
                    if !is_key && is_words(value) && (value.contains(' ') || !value.is_ascii()) {
                        sentences.push(start as u32..at as u32);
                    }
                }
            }
        }
        is_escaped = byte == b'\\' && !is_escaped;
    }
    sentences
}
