//! Distinguishes a zip that is one application's document, such as a DOCX, from a zip of separate files.
//!
//! The parts of such a package are alike for everyone who uses the application, so they must never be compared.

use std::io::{Read, Seek};

use zip::ZipArchive;

use super::extension;

/// Entries that only a package has.
const MARKER_ENTRIES: &[&str] = &[
    "[Content_Types].xml", "word/document.xml", "META-INF/manifest.xml", "META-INF/container.xml", "mimetype",
    "Index/Document.iwa", "geogebra.xml", "AndroidManifest.xml", "youngandroidproject/project.properties",
];
const PACKAGE_EXTENSIONS: &[&str] = &[
    "sb2", "sb3", "sprite2", "sprite3", "pages", "key", "numbers", "xmind", "sketch", "fig", "h5p", "ipa", "kmz",
    "procreate", "pbix", "twbx", "f3d", "fcstd", "qgz", "sh3d", "mcworld", "npz", "omv", "jasp", "llsp", "llsp3",
];
/// The extensions of the parts that packages consist of. A zip of someone's own files has others too.
const PART_EXTENSIONS: &[&str] =
    &["", "xml", "json", "plist", "svg", "png", "jpg", "jpeg", "gif", "wav", "mp3", "bin", "dat", "db", "sqlite"];

pub(super) fn is_package(name: &str, zip: &ZipArchive<impl Read + Seek>) -> bool {
    let has = |part: &str| zip.index_for_name(part).is_some();
    let has_only_parts = || {
        let mut kinds = (0..zip.len()).filter_map(|index| zip.name_for_index(index)?.ok()).map(|name| extension(&name));
        kinds.clone().any(|kind| matches!(&*kind, "xml" | "json" | "plist"))
            && kinds.all(|kind| PART_EXTENSIONS.contains(&&*kind))
    };
    let extension = extension(name);
    MARKER_ENTRIES.iter().any(|part| has(part))
        || PACKAGE_EXTENSIONS.contains(&&*extension)
        || (has("project.json") || !matches!(&*extension, "" | "zip")) && has_only_parts()
}
