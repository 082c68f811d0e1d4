//! The inputs that a caller can supply: paths, bytes and text.

use std::path::PathBuf;
use std::sync::Arc;

use super::name::display_name;

/// A document or a folder of them.
#[derive(Clone, Debug)]
pub struct Input(pub(crate) Origin);

#[derive(Clone, Debug)]
pub(crate) enum Origin {
    Path(PathBuf),
    Bytes { name: String, bytes: Arc<Vec<u8>> },
    Text { name: String, text: String },
}

impl Input {
    /// A file or folder on disk.
    pub fn path(path: impl Into<PathBuf>) -> Self {
        Self(Origin::Path(path.into()))
    }

    /// A file in memory, in any format that is read from disk: a document, a zip or a course site's download.
    /// The result is that of a file with this path, whose parts are separated by `/`.
    ///
    /// Several files whose names have folders are read as those folders would be. So an unzipped download is
    /// recognised, and the hidden files in it are passed over.
    ///
    /// ```
    /// use shingler::{Input, Scan, Settings};
    ///
    /// let essay = "The ferry left at dawn with forty sheep, two bicycles and a piano that nobody could play.";
    /// let report = Scan::new(Settings::default())
    ///     .input(Input::bytes("Ann_1_assignsubmission_file/essay.txt", essay))
    ///     .input(Input::bytes("Ben_2_assignsubmission_file/essay.txt", essay))
    ///     .run()?;
    /// assert_eq!((report.pairs[0].a.as_str(), report.pairs[0].b.as_str()), ("Ann", "Ben"));
    /// # Ok::<(), shingler::Error>(())
    /// ```
    pub fn bytes(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        Self(Origin::Bytes { name: display_name(name.into().as_ref()), bytes: Arc::new(bytes.into()) })
    }

    /// Text in memory, under the name that reports call it by.
    pub fn text(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self(Origin::Text { name: name.into(), text: text.into() })
    }

    /// The name that is shown for it in messages.
    pub(crate) fn name(&self) -> String {
        match &self.0 {
            Origin::Path(path) => display_name(path),
            Origin::Bytes { name, .. } | Origin::Text { name, .. } => name.clone(),
        }
    }
}
