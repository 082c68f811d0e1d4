//! Detects a file's format from its content. The name is used only where the content does not decide.

use encoding_rs::Encoding;

use super::picture;
use crate::Unreadable;
use crate::input::bundle::START_BYTES;
use crate::input::{extension, mailbox};

/// A format that is known by its first bytes.
#[derive(Clone, Copy)]
pub(super) enum ContainerFormat {
    Pdf,
    /// DOCX, PPTX, XLSX, OpenDocument or EPUB: XML in a zip.
    Package,
    /// A Microsoft compound file: DOC, XLS or an encrypted package.
    Compound,
    Rtf,
    /// A message or a saved web page, in MIME.
    Mail,
}

/// A format that is text with markup.
#[derive(Clone, Copy)]
pub(super) enum Markup {
    Html,
    Markdown,
    Latex,
    Notebook,
    RestructuredText,
    AsciiDoc,
    Subtitles,
    /// Any XML that is none of the other formats.
    Xml,
    /// OpenDocument in one XML file.
    FlatOdt,
    /// A Word document in one XML file, from Word 2003 or later.
    WordXml,
    /// A shortcut, such as a `.gdoc` file, that a synced folder holds in place of an online document.
    Link,
}

impl Markup {
    /// Whether extraction only blanks or moves the markup, so that the text is as long as the file and has its lines.
    pub fn is_read_in_place(self) -> bool {
        matches!(self, Self::RestructuredText | Self::AsciiDoc | Self::Subtitles | Self::Xml)
    }

    pub fn keeps_lines(self) -> bool {
        self.is_read_in_place() || matches!(self, Self::Markdown | Self::Latex | Self::Notebook)
    }
}

pub(super) fn container(bytes: &[u8]) -> Option<ContainerFormat> {
    let start = bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes).trim_ascii_start();
    // PDF viewers accept up to a kilobyte of junk before the marker. A text may also just mention the marker, so an
    // object must follow it.
    let has_late_marker = || {
        let marker = memchr::memmem::find(&bytes[..bytes.len().min(1024)], b"%PDF-");
        marker.is_some_and(|at| memchr::memmem::find(&bytes[at..bytes.len().min(at + 96)], b" 0 obj").is_some())
    };
    match start {
        [b'P', b'K', 3, 4, ..] => Some(ContainerFormat::Package),
        [0xD0, 0xCF, 0x11, 0xE0, ..] => Some(ContainerFormat::Compound),
        _ if start.starts_with(b"{\\rtf") => Some(ContainerFormat::Rtf),
        _ if cfg!(feature = "formats") && is_mail(start) => Some(ContainerFormat::Mail),
        _ if start.starts_with(b"%PDF-") || has_late_marker() => Some(ContainerFormat::Pdf),
        _ => None,
    }
}

/// Whether the bytes start with mail headers. A memo can start with "From:" and "Subject:" too, so one of the headers
/// must be of a kind that only programs write.
fn is_mail(start: &[u8]) -> bool {
    const PROGRAM_HEADERS: [&[u8]; 5] = [b"mime-version", b"message-id", b"received", b"return-path", b"delivered-to"];
    let lines = start[..start.len().min(START_BYTES)].split(|&byte| byte == b'\n');
    let headers = lines.take_while(|line| !line.trim_ascii().is_empty()).filter(|line| !line[0].is_ascii_whitespace());
    let names = headers.map_while(mailbox::header_name);
    let is_program_header = |name: &[u8]| PROGRAM_HEADERS.iter().any(|header| name.eq_ignore_ascii_case(header));
    mailbox::after_separator(start).is_some() || names.clone().any(is_program_header) && names.count() > 1
}

/// Whether a line gives a subtitle's times, as `00:01:35,000 --> 00:01:36,915` and `0:01:35.000,0:01:36.915` do.
pub(super) fn is_cue_timing(line: &str) -> bool {
    let is_time = |time: &str| time.contains(':') && time.bytes().all(|byte| b"0123456789:.,".contains(&byte));
    let times = line.split_once("-->").or_else(|| line.split_once(',').filter(|(start, _)| start.contains('.')));
    times.is_some_and(|(start, end)| is_time(start.trim()) && end.split_whitespace().next().is_some_and(is_time))
}

/// The first cue's timing is the first line, or follows the cue's number.
fn is_subtitles(start: &str) -> bool {
    start.starts_with("WEBVTT")
        || start.starts_with("[Script Info]")
        || start
            .split(['\n', '\r'])
            .find(|line| !line.trim().bytes().all(|byte| byte.is_ascii_digit()))
            .is_some_and(is_cue_timing)
}

/// The name of the first element of an XML document.
fn root_element(start: &str) -> Option<&str> {
    let tag = start.strip_prefix('<')?.split('<').find(|tag| !tag.starts_with(['?', '!']))?;
    tag.split(|c: char| c.is_whitespace() || c == '>').next()
}

fn is_link(name: &str, start: &str) -> bool {
    const EXTENSIONS: &[&str] =
        &["gdoc", "gsheet", "gslides", "gform", "gdraw", "gsite", "gjam", "gmap", "gscript", "webloc"];
    let is_google_drive_link = start.starts_with('{')
        && start.contains("\"doc_id\"")
        && start.contains("\"email\"")
        && start.len() < 512
        && start.contains("\"resource_");
    is_google_drive_link
        || start.starts_with("[InternetShortcut]")
        || start.starts_with(['{', '<']) && EXTENSIONS.contains(&&*extension(name))
}

pub(super) fn markup(name: &str, text: &str) -> Option<Markup> {
    if !cfg!(feature = "formats") {
        return None;
    }
    let start = text.trim_start();
    let start = &start[..start.floor_char_boundary(1024)];
    let is_html = || {
        let start = start.to_ascii_lowercase();
        start.starts_with("<!doctype html")
            || start.starts_with("<html")
            || start.starts_with("<?xml") && start.contains("<html")
    };
    let is_latex = || {
        start
            .lines()
            .find(|line| !line.starts_with('%') && !line.is_empty())
            .is_some_and(|line| line.starts_with("\\documentclass"))
    };
    match root_element(start) {
        Some("office:document") => return Some(Markup::FlatOdt),
        Some("w:wordDocument") => return Some(Markup::WordXml),
        Some("pkg:package") if start.contains("Word.Document") => return Some(Markup::WordXml),
        _ => {}
    }
    match (extension(name).as_str(), start.as_bytes().first()) {
        ("php" | "vue" | "svelte", _) => None,
        _ if is_link(name, start) => Some(Markup::Link),
        (_, Some(b'{'))
            if start.contains("\"cell_type\"") || start.contains("\"cells\"") && text.contains("\"nbformat\"") =>
        {
            Some(Markup::Notebook)
        }
        ("ipynb", Some(b'{')) => Some(Markup::Notebook),
        (_, Some(b'<')) if is_html() => Some(Markup::Html),
        (_, Some(b'%' | b'\\')) if is_latex() => Some(Markup::Latex),
        ("html" | "htm" | "xhtml", _) => Some(Markup::Html),
        ("md" | "markdown" | "rmd" | "qmd", _) => Some(Markup::Markdown),
        ("tex" | "latex" | "ltx", _) => Some(Markup::Latex),
        ("rst" | "rest", _) => Some(Markup::RestructuredText),
        ("adoc" | "asciidoc", _) => Some(Markup::AsciiDoc),
        ("asc", _) if !start.starts_with("-----BEGIN") => Some(Markup::AsciiDoc),
        ("xml" | "tei" | "nxml" | "dbk" | "dita" | "fb2", Some(b'<')) => Some(Markup::Xml),
        _ if root_element(start) == Some("TEI") => Some(Markup::Xml),
        _ if is_subtitles(start) => Some(Markup::Subtitles),
        _ => None,
    }
}

/// The legacy encoding that an HTML page or an XML file names for itself.
pub(super) fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let start =
        bytes.trim_ascii_start().starts_with(b"<").then(|| bytes[..bytes.len().min(2048)].to_ascii_lowercase())?;
    let after = |key: &str| memchr::memmem::find(&start, key.as_bytes()).map(|at| &start[at + key.len()..]);
    let value = after("charset=").or_else(|| after("encoding=").filter(|_| start.starts_with(b"<?xml")))?;
    let label =
        value.split(|byte| !byte.is_ascii_alphanumeric() && !b"-_".contains(byte)).find(|label| !label.is_empty())?;
    Encoding::for_label_no_replacement(label).filter(|encoding| encoding.output_encoding() != encoding_rs::UTF_8)
}

/// Replaces "binary" with a more helpful reason if the file's extension suggests one.
pub(super) fn explain(name: &str, cause: Unreadable) -> Unreadable {
    match (cause, extension(name).as_str()) {
        (Unreadable::Binary, kind @ ("pdf" | "docx" | "doc" | "odt" | "pptx" | "zip")) => {
            Unreadable::Damaged(format!("its name ends in .{kind}, but it holds some other binary data"))
        }
        (Unreadable::Binary, "rar") => Unreadable::unsupported("a RAR archive", "a zip"),
        (cause, _) => cause,
    }
}

/// Fails with the reason to report if the bytes are the start of a picture, or of a data set that is not read.
pub(super) fn refuse_by_signature(start: &[u8]) -> Result<(), Unreadable> {
    if start.starts_with(b"PAR1\x15") || start.starts_with(b"ARROW1\0") {
        let advice = "a Parquet or Arrow table; read it with pandas, and pass its column of text to shingler in Python";
        return Err(Unreadable::Unsupported(advice.into()));
    }
    if start.starts_with(b"\x28\xB5\x2F\xFD") {
        return Err(Unreadable::Unsupported("compressed with Zstandard; expand it, or pipe it from `zstd -dc`".into()));
    }
    if start.starts_with(b"version https://git-lfs.github.com/spec/") {
        return Err(Unreadable::lfs_pointer());
    }
    if picture::is_heif(start) {
        return Err(Unreadable::unsupported("a HEIC or AVIF photo", "the original, or a JPEG to read with --ocr"));
    }
    if picture::is_readable(start) { Err(Unreadable::Picture) } else { Ok(()) }
}
