//! Looking things up in a PDF's dictionaries.

use pdfboss_core::lexer::{Lexer, Token};
use pdfboss_core::xref::XrefEntry;
use pdfboss_core::{Dict, Document, Name, ObjRef, Object, Page, Stream};

pub(super) fn get(document: &Document, dictionary: &Dict, key: &str) -> Option<Object> {
    document.resolve(dictionary.get(key)?).ok().filter(|object| !object.is_null())
}

pub(super) fn dictionary(document: &Document, outer: &Dict, key: &str) -> Option<Dict> {
    get(document, outer, key)?.as_dict().cloned()
}

pub(super) fn array(document: &Document, outer: &Dict, key: &str) -> Vec<Object> {
    let items =
        get(document, outer, key).and_then(|array| array.as_array().map(<[Object]>::to_vec)).unwrap_or_default();
    items.iter().map(|item| document.resolve(item).unwrap_or(Object::Null)).collect()
}

pub(super) fn name(document: &Document, outer: &Dict, key: &str) -> Option<String> {
    Some(get(document, outer, key)?.as_name()?.0.clone())
}

/// Recovers the names, integers and strings of a dictionary that has stray words in it. Viewers skip such words, but
/// pdfboss gives up.
pub(super) fn salvage(document: &Document, object: ObjRef) -> Option<Dict> {
    const MAX_TOKENS: usize = 500;
    let XrefEntry::InFile { offset, .. } = document.xref().get(object.num).filter(|_| !document.is_encrypted())? else {
        return None;
    };
    let mut lexer = Lexer::at(document.bytes().get(offset as usize..)?, 0);
    let (mut entries, mut key) = (Dict::new(), None);
    for _ in 0..MAX_TOKENS {
        match (key.take(), lexer.next_token().ok()?) {
            (_, Token::Eof) => break,
            (_, Token::Keyword(word)) if word == b"endobj" => break,
            (None, Token::Name(name)) => key = Some(name),
            (Some(key), Token::Name(name)) => _ = entries.insert(key, Object::Name(name)),
            (Some(key), Token::Int(number)) => _ = entries.insert(key, Object::Int(number)),
            (Some(key), Token::LitString(text) | Token::HexString(text)) => {
                _ = entries.insert(key, Object::String(text))
            }
            _ => {}
        }
    }
    Some(entries)
}

/// A page like this one, with other content.
pub(super) fn with_content(page: &Page, content: Stream, resources: Dict) -> Page {
    let mut entries = page.dict().clone();
    entries.insert(Name("Contents".into()), Object::Stream(content));
    Page::from_parts(page.index, page.media_box, page.crop_box, page.rotate, resources, entries, page.object_ref())
}
