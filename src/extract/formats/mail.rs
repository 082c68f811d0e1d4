//! Mail and saved web pages (MIME): the body and then each attachment, without the headers.

use std::io::Cursor;

use mail_parser::decoders::{base64::base64_decode, quoted_printable::quoted_printable_decode};
use mail_parser::{Encoding, Message, MessageParser, MessagePart, MimeHeaders, PartType};
use rustc_hash::FxHashSet;

use super::html;
use super::writer::TextWriter;
use crate::Unreadable;
use crate::extract::{Extracted, Extractor, plain};
use crate::input::bundle::{self, Receiver, Unpacker};
use crate::input::{PathFilter, check_size, mailbox};

/// `inner` reads the attachments.
pub(super) fn read(bytes: &[u8], inner: &Extractor) -> Result<Extracted, Unreadable> {
    let bytes = bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes).trim_ascii_start();
    let bytes = mailbox::after_separator(bytes).unwrap_or(bytes);
    let message = MessageParser::default()
        .parse(bytes)
        .ok_or_else(|| Unreadable::Damaged("it is not a complete email message".into()))?;
    let mut mail = MailReader { writer: TextWriter::default(), inner, unread: Vec::new(), text_bytes: 0 };
    for body in message.html_bodies() {
        let guessed = undecoded_text(&message, body).and_then(|bytes| plain::decode(bytes, None).ok());
        match &body.body {
            PartType::Html(page) => mail.writer.embed(html::read(guessed.as_deref().unwrap_or(page))),
            PartType::Text(text) => mail.writer.embed(guessed.as_deref().unwrap_or(text).replace("\r\n", "\n").into()),
            _ => {}
        }
    }
    attachments(&message).for_each(|part| mail.attach(&message, part));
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

/// The attachments that may be someone's work.
fn attachments<'a>(message: &'a Message<'a>) -> impl Iterator<Item = &'a MessagePart<'a>> {
    const SIGNATURES: [&str; 3] = ["pkcs7-signature", "x-pkcs7-signature", "pgp-signature"];
    let pages = message.parts.iter().filter(|part| part.is_content_type("multipart", "related"));
    let related: FxHashSet<_> = pages.filter_map(MessagePart::sub_parts).flatten().collect();
    let is_work = move |id: &u32| {
        let part = message.part(*id)?;
        let is_signature = SIGNATURES.iter().any(|kind| part.is_content_type("application", kind));
        let is_left_out = is_signature || related.contains(id) && is_page_resource(part);
        (!is_left_out).then_some(part)
    };
    message.attachments.iter().filter_map(is_work)
}

/// Whether a part that is related to an HTML page is one of its styles, scripts, frames or logos. Some mail programs
/// put attachments there too.
fn is_page_resource(part: &MessagePart) -> bool {
    let is_picture = part.content_type().is_some_and(|kind| kind.ctype() == "image");
    let is_attached = part.content_disposition().is_some_and(|disposition| disposition.is_attachment());
    let is_document = part.attachment_name().is_some() && part.content_location().is_none() && !is_picture;
    !is_document && (!is_attached || is_picture && part.content_id().is_some())
}

/// The bytes of a text part whose charset the parser may have got wrong: it takes a missing one for UTF-8, and mail
/// programs label a file in UTF-16 with any charset.
fn undecoded_text(message: &Message, part: &MessagePart) -> Option<Vec<u8>> {
    let raw =
        message.raw_message().get(part.offset_body as usize..part.offset_end as usize).filter(|_| part.is_text())?;
    let bytes = match part.encoding {
        Encoding::Base64 => base64_decode(raw)?,
        Encoding::QuotedPrintable => quoted_printable_decode(raw)?,
        Encoding::None => raw.to_vec(),
    };
    let charset = part.content_type().and_then(|kind| kind.attribute("charset")).map(str::to_ascii_lowercase);
    let is_unreliable = |charset: &str| matches!(charset, "us-ascii" | "utf-8" | "utf-16" | "unknown-8bit" | "");
    let has_mark = matches!(bytes[..], [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..]);
    (has_mark || charset.as_deref().is_none_or(is_unreliable)).then_some(bytes)
}

struct MailReader<'a> {
    writer: TextWriter,
    inner: &'a Extractor,
    unread: Vec<Unreadable>,
    text_bytes: u64,
}

impl MailReader<'_> {
    fn attach(&mut self, message: &Message, part: &MessagePart) {
        let name = part.attachment_name().unwrap_or_default();
        let bytes = undecoded_text(message, part).unwrap_or_else(|| match &part.body {
            // The parser has already decoded the text. A byte-order mark overrides any encoding that it declares.
            PartType::Text(text) | PartType::Html(text) => format!("\u{FEFF}{text}").into_bytes(),
            _ => part.contents().to_vec(),
        });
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
