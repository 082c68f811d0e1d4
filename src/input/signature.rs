//! Recognises a kind of file by its first bytes.

/// How far into a file [`Signature::Mentions`] looks.
const HEADER_BYTES: usize = 512;

/// Text by which a kind of file is recognised.
#[derive(Clone, Copy)]
pub(crate) enum Signature {
    /// The file starts with this, after any byte order mark.
    StartsWith(&'static str),
    /// The file has this near its start.
    Mentions(&'static str),
    /// The file holds nothing else but whitespace.
    Is(&'static str),
}

impl Signature {
    /// Whether a file that starts with these bytes has the signature.
    pub fn matches(self, start: &[u8]) -> bool {
        match self {
            Self::StartsWith(text) => {
                start.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(start).starts_with(text.as_bytes())
            }
            Self::Mentions(text) => {
                memchr::memmem::find(&start[..start.len().min(HEADER_BYTES)], text.as_bytes()).is_some()
            }
            Self::Is(text) => start.trim_ascii() == text.as_bytes(),
        }
    }
}
