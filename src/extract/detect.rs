//! What kind of file this is. Content decides, and the name only where content cannot.

use encoding_rs::Encoding;

use crate::Unreadable;
use crate::input::extension;

/// A format that is known by its first bytes.
#[derive(Clone, Copy)]
pub(super) enum Format {
    Pdf,
    /// DOCX, PPTX or OpenDocument: XML in a zip.
    Package,
    /// DOC, or an encrypted package.
    Compound,
    Rtf,
}

/// A format that is text with markup.
#[derive(Clone, Copy)]
pub(super) enum Markup {
    Html,
    Markdown,
    Latex,
    Notebook,
}

pub(super) fn container(bytes: &[u8]) -> Option<Format> {
    let start = bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes).trim_ascii_start();
    // Readers accept a PDF with a kilobyte of junk in front, but text may merely mention the marker.
    let has_late_marker = || {
        let marker = memchr::memmem::find(&bytes[..bytes.len().min(1024)], b"%PDF-");
        marker.is_some_and(|at| memchr::memmem::find(&bytes[at..bytes.len().min(at + 96)], b" 0 obj").is_some())
    };
    match start {
        [b'P', b'K', 3, 4, ..] => Some(Format::Package),
        [0xD0, 0xCF, 0x11, 0xE0, ..] => Some(Format::Compound),
        _ if start.starts_with(b"{\\rtf") => Some(Format::Rtf),
        _ if start.starts_with(b"%PDF-") || has_late_marker() => Some(Format::Pdf),
        _ => None,
    }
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
    match (extension(name).as_str(), start.as_bytes().first()) {
        ("php", _) => None,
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
        _ => None,
    }
}

/// The legacy encoding that an HTML page names for itself.
pub(super) fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let start =
        bytes.trim_ascii_start().starts_with(b"<").then(|| bytes[..bytes.len().min(2048)].to_ascii_lowercase())?;
    let value = &start[memchr::memmem::find(&start, b"charset=")? + "charset=".len()..];
    let label =
        value.split(|byte| !byte.is_ascii_alphanumeric() && !b"-_".contains(byte)).find(|label| !label.is_empty())?;
    Encoding::for_label_no_replacement(label).filter(|encoding| encoding.output_encoding() != encoding_rs::UTF_8)
}

/// A better reason than "binary" for a file whose name promised more.
pub(super) fn explain(name: &str, cause: Unreadable) -> Unreadable {
    match (cause, extension(name).as_str()) {
        (Unreadable::Binary, kind @ ("pdf" | "docx" | "doc" | "odt" | "pptx" | "zip")) => {
            Unreadable::Damaged(format!("binary data that is not the .{kind} file it is named as"))
        }
        (Unreadable::Binary, kind @ ("rar" | "7z")) => Unreadable::Unsupported(format!("a .{kind} archive")),
        (cause, _) => cause,
    }
}
