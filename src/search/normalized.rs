//! Searches a stream for words. Text and patterns are both rewritten as their normalised words with
//! a space around each, and then sought as bytes.

use std::io::{Cursor as Memory, Read};
use std::ops::Range;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::engine::Engine;
use super::{Cursor, Stats, Visit};
use crate::Unreadable;
use crate::extract::Extractor;
use crate::input::read_limited;
use crate::progress::Observer;
use crate::token::{Packed, Sink, packed_length, split_words};

const BATCH_BYTES: usize = 1 << 20;
/// A match cannot span more text than this beyond its own words, so that memory stays bounded
/// whatever lies between two words.
const WIDEST_GAPS: usize = 16 << 20;

struct Words {
    bytes: Vec<u8>,
    /// For each word: the offset of the space before it in `bytes`, and its place in the text.
    places: Vec<(usize, Range<usize>)>,
}

impl Words {
    fn of(text: &str) -> Self {
        let mut words = Self { bytes: vec![b' '], places: Vec::new() };
        split_words(text, &mut words);
        words
    }

    fn push(&mut self, word: &[u8], place: Range<usize>) {
        self.places.push((self.bytes.len() - 1, place));
        self.bytes.extend_from_slice(word);
        self.bytes.push(b' ');
    }

    /// How many words start before an offset of `bytes`.
    fn before(&self, offset: usize) -> usize {
        self.places.partition_point(|&(space, _)| space < offset)
    }
}

impl Sink for Words {
    fn packed(&mut self, word: Packed, _: u32, place: Range<usize>) {
        self.push(&word.to_le_bytes()[..packed_length(word)], place);
    }

    fn word(&mut self, word: &str, _: u32, place: Range<usize>) {
        self.push(word.as_bytes(), place);
    }
}

/// The bytes to seek for a pattern: none if it has no words.
pub(super) fn pattern(text: &str) -> Vec<u8> {
    Some(Words::of(text)).filter(|words| !words.places.is_empty()).map_or(Vec::new(), |words| words.bytes)
}

pub(super) fn search(
    engine: &Engine,
    extractor: &Extractor,
    name: &str,
    mut reader: impl Read,
    visit: &mut Visit,
) -> Result<Stats, Unreadable> {
    let mut start = Vec::new();
    reader.by_ref().take(BATCH_BYTES as u64).read_to_end(&mut start)?;
    match extractor.streamable(name, &start)? {
        Some((encoding, mark)) => search_text(engine, (&start[mark..]).chain(reader), encoding, mark, visit),
        None => {
            let text =
                extractor.extract(name, read_limited(Memory::new(start).chain(reader), 0)?, &Observer::default())?;
            search_text(engine, text.text.as_bytes(), UTF_8, 0, visit)
        }
    }
}

fn search_text(
    engine: &Engine,
    mut reader: impl Read,
    encoding: &'static Encoding,
    mark: usize,
    visit: &mut Visit,
) -> Result<Stats, Unreadable> {
    let measure = |text: &[u8]| encoded_length(text, encoding);
    let mut cursor = Cursor { offset: mark as u64, line_start: mark as u64, lines_passed: 0 };
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let (mut stats, mut raw, mut text) = (Stats::default(), Vec::new(), String::new());
    loop {
        let wanted = BATCH_BYTES.max(text.len());
        let ended = reader.by_ref().take(wanted as u64).read_to_end(&mut raw)? < wanted;
        if encoding == UTF_8 {
            append_utf8(&mut text, &mut raw, ended);
        } else {
            text.reserve(decoder.max_utf8_buffer_length(raw.len()).unwrap_or_default());
            let _ = decoder.decode_to_string(&std::mem::take(&mut raw), &mut text, ended);
        }

        // The last word may go on in the next batch, so any match that could reach it waits too.
        let words = Words::of(&text);
        let last_space = words.places.last().map_or(0, |&(space, _)| space);
        let first_waiting = words.places.get(words.before(last_space.saturating_sub(engine.longest)));
        let mut done = first_waiting.filter(|_| !ended).map_or(text.len(), |(_, place)| place.start);
        if text.len() - done > WIDEST_GAPS + 8 * engine.longest {
            done = text.len();
        }
        let starts = words
            .places
            .get(words.places.partition_point(|(_, place)| place.start < done))
            .map_or(words.bytes.len(), |&(space, _)| space);

        let mut passed = 0;
        for hit in engine.search(&words.bytes, starts, &mut stats) {
            let (first, last) = (words.before(hit.start), words.before(hit.start + hit.length as usize - 1) - 1);
            let place = words.places[first].1.start..words.places[last].1.end;
            cursor.pass(&text.as_bytes()[passed..place.start], measure);
            passed = place.start;
            let bytes = &text.as_bytes()[place];
            if visit(cursor.match_here(hit.pattern, measure(bytes)), bytes).is_break() {
                return Ok(stats);
            }
        }
        if ended {
            return Ok(stats);
        }
        cursor.pass(&text.as_bytes()[passed..done], measure);
        text.drain(..done);
    }
}

/// Moves `raw` into `text`, with one substitute byte for each bad one so that offsets hold. An
/// unfinished character stays behind until the stream has `ended`.
fn append_utf8(text: &mut String, raw: &mut Vec<u8>, ended: bool) {
    let mut chunks = raw.utf8_chunks().peekable();
    let mut unfinished = 0;
    while let Some(chunk) = chunks.next() {
        text.push_str(chunk.valid());
        if chunks.peek().is_none() && !ended {
            unfinished = chunk.invalid().len();
        } else {
            text.extend(chunk.invalid().iter().map(|_| '\x1A'));
        }
    }
    raw.drain(..raw.len() - unfinished);
}

/// How many bytes some decoded text had in its encoding.
fn encoded_length(text: &[u8], encoding: &'static Encoding) -> usize {
    if encoding == UTF_8 {
        return text.len();
    }
    let text = String::from_utf8_lossy(text);
    if [UTF_16LE, UTF_16BE].contains(&encoding) {
        2 * text.encode_utf16().count()
    } else if encoding.is_single_byte() {
        text.chars().count()
    } else {
        encoding.encode(&text.replace(char::REPLACEMENT_CHARACTER, "?")).0.len()
    }
}
