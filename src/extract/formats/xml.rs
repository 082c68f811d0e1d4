//! Walks XML without recursion, so that deep nesting cannot overflow the stack.

use quick_xml::escape::resolve_predefined_entity;
use quick_xml::events::{BytesStart, Event};

/// An element's name is given without its namespace prefix.
pub(super) enum Node<'a> {
    Open(&'a str, Attributes<'a>),
    Close(&'a str),
    Text(&'a str),
}

#[derive(Clone, Copy)]
pub(super) struct Attributes<'a>(&'a BytesStart<'a>);

impl Attributes<'_> {
    /// The values of the attributes that have this name, after any prefix.
    pub fn all(&self, name: &str) -> impl Iterator<Item = String> {
        let mut attributes = self.0.attributes();
        attributes.with_checks(false);
        attributes
            .map_while(Result::ok)
            .filter(move |attribute| local(attribute.key.0) == name)
            .map(|attribute| attribute.value.into_owned())
    }

    pub fn get(&self, name: &str) -> Option<String> {
        self.all(name).next()
    }
}

fn local(name: &str) -> &str {
    name.rsplit(':').next().unwrap_or(name)
}

/// Visits every node outside the elements named in `skipped`. If the XML is malformed or truncated, returns a
/// description of the problem.
pub(super) fn walk(xml: &str, skipped: &[&str], mut visit: impl FnMut(Node)) -> Result<(), String> {
    let mut reader = quick_xml::Reader::from_str(xml);
    reader.config_mut().expand_empty_elements = true;
    let mut depth = 0;
    let broken = |error: quick_xml::Error| format!("its XML is broken ({error})");
    loop {
        match reader.read_event().map_err(broken)? {
            Event::Start(tag) if skipped.contains(&local(tag.name().0)) => {
                _ = reader.read_to_end(tag.name()).map_err(broken)?
            }
            Event::Start(tag) => {
                depth += 1;
                visit(Node::Open(local(tag.name().0), Attributes(&tag)));
            }
            Event::End(tag) => {
                depth -= 1;
                visit(Node::Close(local(tag.name().0)));
            }
            Event::Text(text) => visit(Node::Text(&text)),
            Event::CData(text) => visit(Node::Text(&text)),
            // Entities that a document defines itself are not expanded, which rules out entity expansion bombs.
            Event::GeneralRef(reference) => match reference.resolve_char_ref() {
                Ok(Some(c)) => visit(Node::Text(c.encode_utf8(&mut [0; 4]))),
                _ => visit(Node::Text(resolve_predefined_entity(&reference).unwrap_or(" "))),
            },
            Event::Eof if depth > 0 => return Err("its XML ends early".into()),
            Event::Eof => return Ok(()),
            _ => {}
        }
    }
}

/// A length such as `2.5cm`, in points.
pub(super) fn points(length: &str) -> Option<f32> {
    const UNITS: [(&str, f32); 5] = [("pt", 1.0), ("in", 72.0), ("cm", 28.35), ("mm", 2.835), ("px", 0.75)];
    UNITS.iter().find_map(|(unit, points)| Some(length.strip_suffix(unit)?.parse::<f32>().ok()? * points))
}
