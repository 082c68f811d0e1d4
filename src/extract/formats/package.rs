//! Documents that are XML files in a zip.

use std::io::Cursor;

use zip::ZipArchive;
use zip::result::ZipError;

use super::xml::{self, Node};
use super::{docx, odt, pptx};
use crate::Unreadable;
use crate::extract::Extracted;
use crate::input::{MAX_FILE_BYTES, check_size, read_limited};

pub(super) struct Package<'a> {
    zip: ZipArchive<Cursor<&'a [u8]>>,
    expanded: u64,
}

/// A link from one part of an Office package to another.
pub(super) struct Relation {
    pub id: String,
    /// The last word of its type, such as "footnotes".
    pub kind: String,
    pub part: String,
}

pub(super) fn read(bytes: &[u8]) -> Result<Extracted, Unreadable> {
    let mut package = Package { zip: ZipArchive::new(Cursor::new(bytes))?, expanded: 0 };
    let has = |package: &Package, part| package.zip.index_for_name(part).is_some();
    if has(&package, "content.xml") {
        return odt::read(&mut package);
    }
    let main = package
        .relations("")?
        .into_iter()
        .find(|relation| relation.kind == "officeDocument")
        .map(|relation| relation.part);
    match main.or_else(|| {
        ["word/document.xml", "ppt/presentation.xml"].into_iter().find(|part| has(&package, part)).map(String::from)
    }) {
        Some(main) if main.starts_with("ppt/") => pptx::read(&mut package, &main),
        Some(main) if main.starts_with("xl/") => Err(Unreadable::Unsupported("a spreadsheet".into())),
        Some(main) => docx::read(&mut package, &main),
        None if has(&package, "Index/Document.iwa") => {
            Err(Unreadable::Unsupported("an Apple Pages or Keynote file".into()))
        }
        None => Err(Unreadable::Unsupported("a zip that is not one document".into())),
    }
}

impl Package<'_> {
    /// The XML of a part, if the package has it.
    pub fn optional(&mut self, part: &str) -> Result<Option<String>, Unreadable> {
        let file = match self.zip.by_name(part) {
            Err(ZipError::FileNotFound) => return Ok(None),
            file => file?,
        };
        let size = file.size();
        self.expanded += size.min(MAX_FILE_BYTES + 1);
        check_size(self.expanded)?;
        let bytes = read_limited(std::io::Read::take(file, size), size).map_err(Unreadable::into_damage)?;
        Ok(Some(encoding_rs::UTF_8.decode(&bytes).0.into_owned()))
    }

    pub fn required(&mut self, part: &str) -> Result<String, Unreadable> {
        self.optional(part)?.ok_or_else(|| Unreadable::Damaged(format!("{part} is missing")))
    }

    /// The parts that a part links to. The package itself is the part with no name.
    pub fn relations(&mut self, part: &str) -> Result<Vec<Relation>, Unreadable> {
        let (folder, name) = part.split_at(part.rfind('/').map_or(0, |slash| slash + 1));
        let mut relations = Vec::new();
        let visit = |node: Node| {
            if let Node::Open("Relationship", attributes) = node {
                let [id, kind, target] = ["Id", "Type", "Target"].map(|name| attributes.get(name).unwrap_or_default());
                relations.push(Relation {
                    id,
                    kind: kind.rsplit('/').next().unwrap_or_default().into(),
                    part: resolve(folder, &target),
                });
            }
        };
        xml::walk(&self.optional(&format!("{folder}_rels/{name}.rels"))?.unwrap_or_default(), &[], visit)
            .map_err(Unreadable::Damaged)?;
        Ok(relations)
    }
}

fn resolve(folder: &str, target: &str) -> String {
    let mut path = Vec::new();
    for step in (if target.starts_with('/') { "" } else { folder }).split('/').chain(target.split('/')) {
        match step {
            "" | "." => {}
            ".." => _ = path.pop(),
            _ => path.push(step),
        }
    }
    path.join("/")
}
