//! Searches a stream for exact bytes.

use std::io::{self, ErrorKind, Read};

use super::engine::SearchEngine;
use super::{Cursor, MatchVisitor, Stats};

/// A small file should not pay for a large buffer, so the buffer starts at this size and doubles.
const FIRST_READ_BYTES: usize = 16 << 10;

/// What the caller wants to know about the matches. Only `Visit` needs line numbers, and counting lines takes a fifth
/// of the time of a quick search.
pub(super) enum Goal<'a, 'v> {
    Visit(&'a mut MatchVisitor<'v>),
    Count,
    First,
}

/// Searches the stream in batches. A match that starts near the end of a batch may continue in the next, so the last
/// `longest - 1` bytes are carried over and searched with that one. For [`Goal::First`] they are also searched at once,
/// so that a match is seen as soon as it arrives.
pub(super) fn search(engine: &SearchEngine, mut reader: impl Read, mut goal: Goal) -> io::Result<Stats> {
    let eager = matches!(goal, Goal::First);
    let overlap = engine.longest - 1;
    let (mut stats, mut cursor) = (Stats::default(), Cursor::default());
    let (mut buffer, mut filled) = (vec![0; FIRST_READ_BYTES + 2 * overlap], 0);
    loop {
        // Searching after every small read of a pipe would hash a long overlap again and again.
        let wanted = filled + if overlap > FIRST_READ_BYTES { overlap } else { 1 };
        let mut ended = false;
        while filled < wanted && !ended {
            match reader.read(&mut buffer[filled..]) {
                Ok(count) => (filled, ended) = (filled + count, count == 0),
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        let done = if ended { filled } else { filled.saturating_sub(overlap) };
        let hits = engine.search(&buffer[..filled], if eager { filled } else { done }, &mut stats);
        if let Goal::Visit(visit) = &mut goal {
            let mut passed = 0;
            for hit in hits {
                cursor.pass(&buffer[passed..hit.start], <[u8]>::len);
                passed = hit.start;
                let bytes = &buffer[hit.start..][..hit.length as usize];
                if visit(cursor.match_here(hit.pattern, bytes.len()), bytes).is_break() {
                    return Ok(stats);
                }
            }
            cursor.pass(&buffer[passed..done], <[u8]>::len);
        }
        if ended || eager && stats.matches > 0 {
            return Ok(stats);
        }
        buffer.copy_within(done..filled, 0);
        if filled == buffer.len() {
            buffer.resize((2 * filled).min(engine.batch_bytes() + overlap).max(filled), 0);
        }
        filled -= done;
    }
}
