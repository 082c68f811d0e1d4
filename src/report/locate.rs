//! Converts byte offsets to the character offsets and line numbers that reports give.

/// The bytes between checkpoints: at most this many are counted for each lookup.
const STRIDE: usize = 64;

pub(crate) struct Locator<'a> {
    text: &'a [u8],
    /// Entry `i` is the number of characters that start before byte `i * STRIDE`. Empty if the text is ASCII.
    checkpoints: Vec<u32>,
    /// The byte after each line end.
    line_starts: Vec<u32>,
}

impl<'a> Locator<'a> {
    pub fn new(text: &'a str) -> Self {
        let text = text.as_bytes();
        let mut checkpoints = Vec::new();
        if !text.is_ascii() {
            checkpoints.push(0);
            checkpoints.extend(text.chunks(STRIDE).scan(0, |total, chunk| {
                *total += count_characters(chunk) as u32;
                Some(*total)
            }));
        }
        Self { text, checkpoints, line_starts: crate::util::lines::ends(text).map(|start| start as u32).collect() }
    }

    /// The number of characters before `byte`.
    pub fn character(&self, byte: u32) -> usize {
        let byte = byte as usize;
        let (block, offset) = (byte / STRIDE, byte % STRIDE);
        let Some(&before) = self.checkpoints.get(block) else { return byte };
        // If every byte of the block starts a character, there is nothing to count.
        let is_one_byte_each = self.checkpoints.get(block + 1) == Some(&(before + STRIDE as u32));
        before as usize + if is_one_byte_each { offset } else { count_characters(&self.text[byte - offset..byte]) }
    }

    /// The line that `byte` is on, counting from 1.
    pub fn line(&self, byte: u32) -> usize {
        1 + self.line_starts.partition_point(|&start| start <= byte)
    }
}

/// Counts the bytes that are not UTF-8 continuation bytes.
fn count_characters(bytes: &[u8]) -> usize {
    // There are at most `STRIDE` bytes, so the sum fits a `u8`, which lets the compiler vectorize the loop.
    bytes.iter().map(|&byte| u8::from(byte & 0xC0 != 0x80)).sum::<u8>().into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn characters_and_lines_agree_with_counting_from_the_start() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..300 {
            // With few other characters, some blocks or the whole text are ASCII.
            let one_in = [1, 4, 100, 10_000][random.usize(..4)];
            let mut text = String::new();
            for _ in 0..random.usize(..5 * STRIDE) {
                let choices =
                    if random.usize(..one_in) == 0 { ['é', '語', '🦀', '\n'] } else { ['a', ' ', '\r', '\n'] };
                text.push(choices[random.usize(..4)]);
            }

            let locator = Locator::new(&text);
            let mut line = 1;
            for (character, (byte, c)) in text.char_indices().enumerate() {
                assert_eq!((locator.character(byte as u32), locator.line(byte as u32)), (character, line), "{text:?}");
                if c == '\n' || c == '\r' && !text[byte..].starts_with("\r\n") {
                    line += 1;
                }
            }
            let end = text.len() as u32;
            assert_eq!((locator.character(end), locator.line(end)), (text.chars().count(), line), "{text:?}");
        }
    }
}
