//! EPUB books: the pages that their spine lists, in its order.

use rustc_hash::FxHashMap;

use super::html;
use super::package::{Package, resolve};
use super::writer::TextWriter;
use super::xml::{self, Node};
use crate::Unreadable;
use crate::extract::Extracted;
use crate::input::parent;

pub(super) fn read(package: &mut Package) -> Result<Extracted, Unreadable> {
    if package.has("META-INF/rights.xml") || package.has("META-INF/sinf.xml") {
        return Err(Unreadable::unsupported("a book with copy protection", "a copy without it"));
    }
    let mut root = None;
    let note_root = |node: Node| {
        if let Node::Open("rootfile", attributes) = node {
            root = root.take().or(attributes.get("full-path"));
        }
    };
    xml::walk(&package.required("META-INF/container.xml")?, &[], note_root).map_err(Unreadable::Damaged)?;
    let no_book = || Unreadable::unsupported("another application's package", "an export as text or PDF");
    let root = root.filter(|root| root.ends_with(".opf")).ok_or_else(no_book)?;

    let mut writer = TextWriter::default();
    for page in spine(&package.required(&root)?)? {
        let part = resolve(parent(&root), &unescape(&page));
        match package.optional(&part)? {
            Some(page) => writer.embed(html::read(&page)),
            None => writer.missing = Some(format!("{part} is missing")),
        }
    }
    Ok(writer.finish())
}

/// The URLs of the pages in reading order, except for the table of contents, which is generated.
fn spine(opf: &str) -> Result<Vec<String>, Unreadable> {
    let (mut addresses, mut pages) = (FxHashMap::default(), Vec::new());
    let visit = |node: Node| match node {
        Node::Open("item", item)
            if !item.get("properties").is_some_and(|list| list.split(' ').any(|name| name == "nav")) =>
        {
            addresses.extend(item.get("id").zip(item.get("href")))
        }
        Node::Open("itemref", reference) => pages.extend(reference.get("idref").and_then(|id| addresses.remove(&id))),
        _ => {}
    };
    xml::walk(opf, &[], visit).map_err(Unreadable::Damaged)?;
    Ok(pages)
}

/// Decodes a URL into the name of a part: `Chapter%201.xhtml` becomes `Chapter 1.xhtml`.
fn unescape(address: &str) -> String {
    let address = address.replace("&amp;", "&");
    let mut pieces = address.split('%');
    let mut bytes: Vec<u8> = pieces.next().unwrap_or_default().into();
    for piece in pieces {
        match piece.get(..2).and_then(|digits| u8::from_str_radix(digits, 16).ok()) {
            Some(byte) => bytes.extend([byte].iter().chain(&piece.as_bytes()[2..])),
            None => bytes.extend(b"%".iter().chain(piece.as_bytes())),
        }
    }
    String::from_utf8_lossy(&bytes).into()
}
