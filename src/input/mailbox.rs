//! Mailboxes in the mbox format (RFC 4155): messages that each follow a line such as `From ann Mon Mar  2 10:00:00 2026`.

use std::io::{BufRead, Read};

use super::{MAX_FILE_BYTES, check_size};
use crate::Unreadable;

/// The date by which `git format-patch` marks its files. A patch is read as text.
const GIT_PATCH_DATE: &[u8] = b"Mon Sep 17 00:00:00 2001";

/// Whether a line separates messages. It has a sender and a time, except that Thunderbird can leave out both.
fn is_separator(line: &[u8]) -> bool {
    let is_time = |five: &[u8]| matches!(five, [b'0'..=b'9', b'0'..=b'9', b':', b'0'..=b'5', b'0'..=b'9']);
    let Some(rest) = line.strip_prefix(b"From ").map(<[u8]>::trim_ascii) else { return false };
    rest.is_empty() || rest.windows(5).any(is_time) && !rest.ends_with(GIT_PATCH_DATE)
}

/// The name of a header, if the line starts one.
pub(crate) fn header_name(line: &[u8]) -> Option<&[u8]> {
    let length = line.iter().take_while(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(byte)).count();
    (length > 0 && line.get(length) == Some(&b':')).then_some(&line[..length])
}

/// The first message without its separator line, if these bytes start a mailbox.
pub(crate) fn after_separator(start: &[u8]) -> Option<&[u8]> {
    let start = start.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(start);
    let end = start.starts_with(b"From ").then(|| memchr::memchr(b'\n', start))?? + 1;
    let (line, message) = start.split_at(end);
    (is_separator(line) && header_name(message).is_some()).then_some(message)
}

/// Yields each message of a mailbox, with its separator line.
pub(crate) struct Messages<R> {
    reader: R,
    /// The start of the next message.
    ahead: Vec<u8>,
}

impl<R: BufRead> Messages<R> {
    pub fn new(reader: R) -> Self {
        Self { reader, ahead: Vec::new() }
    }

    fn read_message(&mut self) -> Result<Vec<u8>, Unreadable> {
        let mut message = std::mem::take(&mut self.ahead);
        let mut previous_line = 0;
        loop {
            let start = message.len();
            if self.reader.by_ref().take(MAX_FILE_BYTES).read_until(b'\n', &mut message)? == 0 {
                return Ok(message);
            }
            check_size(message.len() as u64)?;
            if previous_line > 0 && after_separator(&message[previous_line..]).is_some() {
                self.ahead = message.split_off(previous_line);
                return Ok(message);
            }
            // A line of the body that starts with "From " is stored with a `>`, which would make it a quotation.
            if message[start..].starts_with(b">From ") && !is_separator(&message[start + 1..]) {
                message.remove(start);
            }
            previous_line = start;
        }
    }
}

impl<R: BufRead> Iterator for Messages<R> {
    type Item = Result<Vec<u8>, Unreadable>;

    fn next(&mut self) -> Option<Self::Item> {
        Some(self.read_message()).filter(|message| !message.as_ref().is_ok_and(Vec::is_empty))
    }
}
