//! Reads the text of a single file, whether it is on disk, in a bundle or in an archive.

use std::path::Path;

use crate::archive::sources;
use crate::extract::{Extracted, Extractor};
use crate::input::{Origin, Role};
use crate::progress::Observer;
use crate::read::{Inputs, Rules};
use crate::{Error, Input, Settings, Unreadable};

/// The text that shingler reads in a file: what a report's locations count characters in. The path may
/// lead into a zip, tarball or archive, as `download.zip/Ann/essay.docx` does.
///
/// # Errors
///
/// The file is missing or gives no text, or `settings.encoding` is unknown.
pub fn read_text(path: impl AsRef<Path>, settings: &Settings) -> Result<String, Error> {
    extract(Input::path(path.as_ref()), &Rules::PLAIN, settings).map(|extracted| extracted.text)
}

/// The text that a reader sees in a file, which for a web page leaves out its HTML source.
#[cfg(feature = "cli")]
pub(crate) fn read_visible(input: Input, settings: &Settings) -> Result<Extracted, Error> {
    extract(input, &Rules { includes_html_source: false, ..Rules::PLAIN }, settings)
}

fn extract(input: Input, rules: &Rules, settings: &Settings) -> Result<Extracted, Error> {
    let name = input.name();
    let unreadable = |cause| Error::Unreadable { path: name.clone(), cause };
    if matches!(&input.0, Origin::Path(path) if path.is_dir()) {
        return Err(unreadable(Unreadable::Several));
    }
    // The role of base text makes the file exempt from the `include` and `exclude` globs.
    let mut inputs = Inputs { roots: vec![(Role::Base, input)], ..Inputs::default() };
    sources::read_paths_into_archives(&mut inputs)?;
    let items = inputs.list(rules, settings)?.read(&Observer::default(), |_, path, extracted| {
        Ok(if path == name { extracted } else { Extracted::default() })
    });
    items
        .into_iter()
        .find(|item| item.path == name || item.content.is_err() && name.starts_with(&item.path))
        .map_or(Err(Unreadable::Several), |item| item.content)
        .map_err(unreadable)
}

/// As [`read_text`], for a file in memory. Not a stable interface.
#[doc(hidden)]
pub fn text_in(name: &str, bytes: Vec<u8>, settings: &Settings) -> Result<String, Error> {
    let extracted = Extractor::new(settings)?.extract(name, bytes, &Observer::default());
    extracted.map(|extracted| extracted.text).map_err(|cause| Error::Unreadable { path: name.into(), cause })
}
