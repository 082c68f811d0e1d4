//! Searches a stream for words. Both the text and the patterns are rewritten as their normalised words with a space on
//! each side, so that `Hello, World!` becomes `" hello world "`. They are then matched as bytes.

use std::io::Read;
use std::ops::Range;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::engine::SearchEngine;
use super::{Cursor, MatchVisitor, Stats};
use crate::Unreadable;
use crate::extract::Extractor;
use crate::input::{MAX_FILE_BYTES, check_size};
use crate::progress::Observer;
use crate::token::{Packed, Sink, packed_length, split_words};

const BATCH_BYTES: usize = 1 << 20;
/// The most text that a match can span in addition to its own words. This keeps memory bounded whatever lies between
/// two words.
const MAX_GAP_BYTES: usize = 16 << 20;

struct NormalizedText {
    bytes: Vec<u8>,
    /// For each word, the offset of the space before it in `bytes`, and its byte range in the original text.
    places: Vec<(usize, Range<usize>)>,
}

impl NormalizedText {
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
    fn words_before(&self, offset: usize) -> usize {
        self.places.partition_point(|&(space, _)| space < offset)
    }
}

impl Sink for NormalizedText {
    fn packed(&mut self, word: Packed, _: u32, place: Range<usize>) {
        self.push(&word.to_le_bytes()[..packed_length(word)], place);
    }

    fn word(&mut self, word: &str, _: u32, place: Range<usize>) {
        self.push(word.as_bytes(), place);
    }
}

/// The bytes to search for. They are empty if the pattern has no words.
pub(super) fn pattern(text: &str) -> Vec<u8> {
    let words = NormalizedText::of(text);
    if words.places.is_empty() { Vec::new() } else { words.bytes }
}

pub(super) fn search(
    engine: &SearchEngine,
    extractor: &Extractor,
    name: &str,
    mut reader: impl Read,
    visit: &mut MatchVisitor,
) -> Result<Stats, Unreadable> {
    let mut start = Vec::new();
    reader.by_ref().take(BATCH_BYTES as u64).read_to_end(&mut start)?;
    let mut stream = extractor.stream_encoding(name, &start, false)?;
    if stream.is_none() {
        reader.by_ref().take(MAX_FILE_BYTES).read_to_end(&mut start)?;
        if let Err(too_large) = check_size(start.len() as u64) {
            stream = Some(extractor.stream_encoding(name, &start[..BATCH_BYTES], true)?.ok_or(too_large)?);
        }
    }
    match stream {
        Some((encoding, bom_length)) => {
            search_text(engine, (&start[bom_length..]).chain(reader), encoding, bom_length, visit)
        }
        None => {
            let text = extractor.extract(name, start, &Observer::default())?;
            search_text(engine, text.text.as_bytes(), UTF_8, 0, visit)
        }
    }
}

fn search_text(
    engine: &SearchEngine,
    mut reader: impl Read,
    encoding: &'static Encoding,
    bom_length: usize,
    visit: &mut MatchVisitor,
) -> Result<Stats, Unreadable> {
    let measure = |text: &[u8]| encoded_length(text, encoding);
    let mut cursor = Cursor { offset: bom_length as u64, line_start: bom_length as u64, lines_passed: 0 };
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

        // The last word may continue in the next batch, so any match that could reach it is deferred to that batch.
        // `done` is where the deferred part starts in `text`, and `starts` is where it starts in `words.bytes`.
        let words = NormalizedText::of(&text);
        let last_space = words.places.last().map_or(0, |&(space, _)| space);
        let first_deferred = words.places.get(words.words_before(last_space.saturating_sub(engine.longest)));
        let mut done = first_deferred.filter(|_| !ended).map_or(text.len(), |(_, place)| place.start);
        if text.len() - done > MAX_GAP_BYTES + 8 * engine.longest {
            done = text.len();
        }
        let words_done = words.places.partition_point(|(_, place)| place.start < done);
        let starts = words.places.get(words_done).map_or(words.bytes.len(), |&(space, _)| space);

        let mut passed = 0;
        for hit in engine.search(&words.bytes, starts, &mut stats) {
            let (first, last) =
                (words.words_before(hit.start), words.words_before(hit.start + hit.length as usize - 1) - 1);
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

/// Moves `raw` into `text`. Each invalid byte becomes one ASCII substitute character, so that offsets do not change. An
/// incomplete character at the end stays in `raw`, unless the stream has `ended`.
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
