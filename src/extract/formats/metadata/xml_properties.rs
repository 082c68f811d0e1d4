//! Properties that are stored as XML.

use crate::extract::Properties;
use crate::extract::formats::xml::{self, Node};

/// The names, without prefixes, under which a format stores the author, who saved it last, the times of creation and
/// modification, and the application.
pub(in crate::extract::formats) struct Names([&'static [&'static str]; 5]);

/// The core and extended properties of ECMA-376, and their names in Word 2003's XML.
pub(super) const OFFICE: Names = Names([
    &["creator", "Author"],
    &["lastModifiedBy", "LastAuthor"],
    &["created", "Created"],
    &["modified", "LastSaved"],
    &["Application"],
]);
/// In OpenDocument, `dc:creator` and `dc:date` describe the last change.
pub(super) const OPEN_DOCUMENT: Names =
    Names([&["initial-creator"], &["creator"], &["creation-date"], &["date"], &["generator"]]);
pub(in crate::extract::formats) const XMP: Names =
    Names([&["creator"], &[], &["CreateDate"], &["ModifyDate"], &["CreatorTool"]]);

/// These hold the authors and dates of other things: comments, cited works and the pictures that were placed in a PDF.
const SKIPPED: &[&str] = &["body", "master-styles", "Sources", "Pantry"];

/// Returns the first value of each property, as far as the XML is well formed.
pub(in crate::extract::formats) fn read(xml: &str, Names(names): &Names) -> Properties {
    let mut values: [Option<String>; 5] = Default::default();
    let mut set = |property: usize, value: &str| {
        let value = value.trim_matches(|c: char| c.is_whitespace() || c == ';');
        if values[property].is_none() && !value.is_empty() {
            values[property] = Some(value.into());
        }
    };
    let property_named = |name: &str| names.iter().position(|spellings| spellings.contains(&name));
    let mut text: Option<String> = None;
    let _ = xml::walk(xml, SKIPPED, |node| match (node, &mut text) {
        // XMP may write a simple property as an attribute.
        (Node::Open("Description", attributes), _) => {
            for (property, spellings) in names.iter().enumerate() {
                for value in spellings.iter().filter_map(|name| attributes.get(name)) {
                    set(property, &quick_xml::escape::unescape(&value).unwrap_or_default());
                }
            }
        }
        (Node::Open(name, _), text) if property_named(name).is_some() => *text = Some(String::new()),
        (Node::Text(more), Some(text)) => text.push_str(more),
        // XMP lists several authors as items.
        (Node::Close("li"), Some(text)) => text.push_str("; "),
        (Node::Close(name), text) => {
            if let Some(property) = property_named(name) {
                set(property, &text.take().unwrap_or_default());
            }
        }
        _ => {}
    });
    let [author, last_saved_by, created, modified, application] = values;
    Properties { author, last_saved_by, created, modified, application }
}
