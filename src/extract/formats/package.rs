//! Documents that are XML files in a zip.

use std::io::Cursor;

use zip::ZipArchive;
use zip::result::ZipError;

use super::xml::{self, Attributes, Node};
use crate::Unreadable;
use crate::input::{MAX_FILE_BYTES, check_size, read_limited};

pub(super) struct Package<'a> {
    zip: ZipArchive<Cursor<&'a [u8]>>,
    /// How many bytes have been decompressed so far. The size limit applies to all parts together.
    expanded_bytes: u64,
    wants_pictures: bool,
}

/// A link from one part of an Office package to another.
pub(super) struct Relation {
    pub id: String,
    /// The last word of its type, such as "footnotes".
    pub kind: String,
    pub part: String,
}

impl<'a> Package<'a> {
    pub fn open(bytes: &'a [u8], wants_pictures: bool) -> Result<Self, Unreadable> {
        Ok(Self { zip: ZipArchive::new(Cursor::new(bytes))?, expanded_bytes: 0, wants_pictures })
    }

    pub fn has(&self, part: &str) -> bool {
        self.zip.index_for_name(part).is_some()
    }

    pub fn parts(&self) -> impl Iterator<Item = String> {
        (0..self.zip.len()).filter_map(|index| Some(self.zip.name_for_index(index)?.ok()?.into()))
    }

    /// The name of an Office package's main part.
    pub fn main_part(&mut self) -> Result<Option<String>, Unreadable> {
        let declared = self.relations("")?.into_iter().find(|relation| relation.kind == "officeDocument");
        let usual = || ["word/document.xml", "ppt/presentation.xml"].into_iter().find(|part| self.has(part));
        Ok(declared.map(|relation| relation.part).or_else(|| usual().map(String::from)))
    }

    /// The XML of a part, if the package has it.
    pub fn optional(&mut self, part: &str) -> Result<Option<String>, Unreadable> {
        Ok(self.bytes(part)?.map(|bytes| encoding_rs::UTF_8.decode(&bytes).0.into_owned()))
    }

    /// A picture's data. It is empty if pictures are not wanted or it cannot be read.
    pub fn picture(&mut self, part: &str) -> Vec<u8> {
        if self.wants_pictures { self.bytes(part).ok().flatten().unwrap_or_default() } else { Vec::new() }
    }

    pub fn bytes(&mut self, part: &str) -> Result<Option<Vec<u8>>, Unreadable> {
        let file = match self.zip.by_name(part) {
            Err(ZipError::FileNotFound) => return Ok(None),
            file => file?,
        };
        let size = file.size();
        self.expanded_bytes += size.min(MAX_FILE_BYTES + 1);
        check_size(self.expanded_bytes)?;
        read_limited(std::io::Read::take(file, size), size).map(Some).map_err(Unreadable::into_damage)
    }

    /// Fails if the XML decompresses to more than the size limit, whatever sizes the zip declares. Call this before
    /// passing the file to a library that opens the parts itself.
    pub fn check_expansion(&mut self) -> Result<(), Unreadable> {
        for index in 0..self.zip.len() {
            let is_xml = self
                .zip
                .name_for_index(index)
                .and_then(Result::ok)
                .is_some_and(|name| !name.contains("media/") && !name.starts_with("Pictures/"));
            if is_xml {
                let mut part = std::io::Read::take(self.zip.by_index(index)?, MAX_FILE_BYTES + 1);
                self.expanded_bytes += std::io::copy(&mut part, &mut std::io::sink())
                    .map_err(|error| Unreadable::from(error).into_damage())?;
                check_size(self.expanded_bytes)?;
            }
        }
        Ok(())
    }

    pub fn required(&mut self, part: &str) -> Result<String, Unreadable> {
        self.optional(part)?.ok_or_else(|| Unreadable::Damaged(format!("{part} is missing")))
    }

    /// The parts that a part links to. The empty name gives the links of the package itself.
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

/// The area of a drawing's extent, in square points.
pub(super) fn square_points(extent: Attributes) -> f32 {
    const EMUS_PER_POINT: f32 = 12_700.0;
    let side = |name| extent.get(name).and_then(|units| units.parse::<f32>().ok()).unwrap_or(0.0) / EMUS_PER_POINT;
    side("cx") * side("cy")
}

/// The name of the part that a link in `folder` refers to: `../media/a.png` in `ppt/slides` is `ppt/media/a.png`.
pub(super) fn resolve(folder: &str, target: &str) -> String {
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
