//! Mail and saved web pages (MIME): the body and then each attachment, without the headers.

use std::io::Cursor;

use mail_parser::{Message, MessageParser, MessagePart, MimeHeaders, PartType};
use rustc_hash::FxHashSet;

use super::html;
use super::writer::TextWriter;
use crate::Unreadable;
use crate::extract::{Extracted, Extractor};
use crate::input::bundle::{self, Receiver, Unpacker};
use crate::input::{PathFilter, check_size};

/// `inner` reads the attachments.
pub(super) fn read(bytes: &[u8], inner: &Extractor) -> Result<Extracted, Unreadable> {
    let bytes = bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes).trim_ascii_start();
    let message =
        MessageParser::default().parse(bytes).ok_or_else(|| Unreadable::Damaged("it is no whole message".into()))?;
    let mut mail = MailReader { writer: TextWriter::default(), inner, unread: Vec::new(), text_bytes: 0 };
    for body in message.html_bodies() {
        match &body.body {
            PartType::Html(page) => mail.writer.embed(html::read(page)),
            PartType::Text(text) => mail.writer.embed(text.replace("\r\n", "\n").into()),
            _ => {}
        }
    }
    attachments(&message).for_each(|part| mail.attach(part));
    let mut extracted = mail.writer.finish();
    // If the message has nothing but one unreadable attachment, report that file's problem. The message itself is not
    // damaged.
    if let [cause] = &mail.unread[..]
        && extracted.text.trim().is_empty()
        && extracted.pictures.is_empty()
    {
        return Err(cause.clone());
    }
    if let Some(first) = mail.unread.first() {
        let more = if mail.unread.len() > 1 { format!(", and {} more", mail.unread.len() - 1) } else { String::new() };
        extracted.note_missing(format!("an attachment was not read ({first}){more}"));
    }
    Ok(extracted)
}

/// The attachments that may be someone's work. This excludes signatures, and the styles, scripts and logos that
/// accompany an HTML page as related parts.
fn attachments<'a>(message: &'a Message<'a>) -> impl Iterator<Item = &'a MessagePart<'a>> {
    const SIGNATURES: [&str; 3] = ["pkcs7-signature", "x-pkcs7-signature", "pgp-signature"];
    let pages = message.parts.iter().filter(|part| part.is_content_type("multipart", "related"));
    let page_resources: FxHashSet<_> = pages.filter_map(MessagePart::sub_parts).flatten().collect();
    let parts =
        message.attachments.iter().filter(move |id| !page_resources.contains(id)).filter_map(|&id| message.part(id));
    parts.filter(|part| !SIGNATURES.iter().any(|kind| part.is_content_type("application", kind)))
}

struct MailReader<'a> {
    writer: TextWriter,
    inner: &'a Extractor,
    unread: Vec<Unreadable>,
    text_bytes: u64,
}

impl MailReader<'_> {
    fn attach(&mut self, part: &MessagePart) {
        let name = part.attachment_name().unwrap_or_default();
        let bytes = match &part.body {
            // The parser has already decoded the text. A byte-order mark overrides any encoding that it declares.
            PartType::Text(text) | PartType::Html(text) => format!("\u{FEFF}{text}").into_bytes(),
            _ => part.contents().to_vec(),
        };
        let is_bundle = match bundle::may_be_bundle(&bytes) {
            true => Unpacker::new(self, bytes.len() as u64, None).unpack(Cursor::new(&bytes), name, name, 0),
            false => Ok(false),
        };
        if is_bundle != Ok(true) {
            self.take(name.into(), is_bundle.map(|_| bytes));
        }
    }
}

impl Receiver for MailReader<'_> {
    fn wants(&mut self, name: &str) -> bool {
        check_size(self.text_bytes).is_ok() && PathFilter::default().reject_below(name, 0).is_none()
    }

    fn check(&self, name: &str, start: &[u8]) -> Result<(), Unreadable> {
        self.inner.refuse_early(name, start)
    }

    fn take(&mut self, name: String, bytes: Result<Vec<u8>, Unreadable>) {
        match check_size(self.text_bytes).and(bytes).and_then(|bytes| self.inner.read(&name, bytes)) {
            Ok(extracted) => {
                self.text_bytes += extracted.text.len() as u64;
                self.writer.embed(extracted);
            }
            // Keep only the cause. The file's name may contain the student's, which an anonymized report must not show.
            Err(cause) => self.unread.push(cause),
        }
    }
}
