//! The formats that compress one stream, which is often a tarball.

use std::io::{self, BufReader, Read};

use crate::Unreadable;

/// The most memory that a decoder may use for its dictionary. The strongest presets of xz and 7-Zip need 256 MiB.
pub(super) const DECODER_KIB: u32 = 512 << 10;

#[derive(Clone, Copy)]
pub(super) enum Compression {
    Gzip,
    Xz,
    Bzip2,
}

impl Compression {
    pub fn of(start: &[u8]) -> Option<Self> {
        match start {
            [0x1F, 0x8B, 8, ..] => Some(Self::Gzip),
            [0xFD, b'7', b'z', b'X', b'Z', 0, ..] => Some(Self::Xz),
            [b'B', b'Z', b'h', b'1'..=b'9', block @ ..] if block.starts_with(b"1AY&SY") => Some(Self::Bzip2),
            _ => None,
        }
    }

    /// Each decoder reads concatenated streams as one, as the command-line tools do.
    pub fn decoder<'a>(self, reader: impl Read + 'a) -> Box<dyn Read + 'a> {
        match self {
            Self::Gzip => Box::new(flate2::read::MultiGzDecoder::new(reader)),
            Self::Xz => {
                Box::new(XzDecoder(lzma_rust2::XzReader::new_mem_limit(BufReader::new(reader), true, DECODER_KIB)))
            }
            Self::Bzip2 => Box::new(bzip2::read::MultiBzDecoder::new(reader)),
        }
    }
}

/// Tells a dictionary over the limit, which the decoder reports as a lack of memory, from damage.
struct XzDecoder<R>(R);

impl<R: Read> Read for XzDecoder<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).map_err(|error| match error.kind() {
            io::ErrorKind::OutOfMemory => io::Error::other(dictionary_too_large()),
            _ => error,
        })
    }
}

fn dictionary_too_large() -> Unreadable {
    Unreadable::TooLarge(format!("the limit is {} MiB for a dictionary; pack it with a smaller one", DECODER_KIB >> 10))
}

pub(super) fn cause_in_7z(error: sevenz_rust2::Error) -> Unreadable {
    use sevenz_rust2::Error;
    match error {
        Error::PasswordRequired | Error::MaybeBadPassword(_) => Unreadable::Password,
        Error::UnsupportedCompressionMethod(method) if method.contains("AES") => Unreadable::Password,
        Error::UnsupportedCompressionMethod(method) => Unreadable::unsupported(&format!("7z with {method}"), "a zip"),
        Error::MaxMemLimited { .. } => dictionary_too_large(),
        _ => Unreadable::Damaged("its table of contents or its data is broken".into()),
    }
}
