//! Byte offsets to the characters and lines that reports count in.

/// The bytes between checkpoints: at most this many are counted for each lookup.
const STRIDE: usize = 64;

pub(super) struct Locator<'a> {
    text: &'a [u8],
    /// The characters before every `STRIDE`th byte; empty if the text is ASCII.
    characters: Vec<u32>,
    /// The byte after each line end.
    line_starts: Vec<u32>,
}

impl<'a> Locator<'a> {
    pub fn new(text: &'a str) -> Self {
        let text = text.as_bytes();
        let mut characters = Vec::new();
        if !text.is_ascii() {
            characters.push(0);
            characters.extend(text.chunks(STRIDE).scan(0, |total, chunk| {
                *total += count_characters(chunk) as u32;
                Some(*total)
            }));
        }
        Self { text, characters, line_starts: crate::util::lines::ends(text).map(|start| start as u32).collect() }
    }

    pub fn character(&self, byte: u32) -> usize {
        let byte = byte as usize;
        match self.characters.get(byte / STRIDE) {
            Some(&before) if self.characters.get(byte / STRIDE + 1) == Some(&(before + STRIDE as u32)) => {
                before as usize + byte % STRIDE
            }
            Some(&before) => before as usize + count_characters(&self.text[byte - byte % STRIDE..byte]),
            None => byte,
        }
    }

    pub fn line(&self, byte: u32) -> usize {
        1 + self.line_starts.partition_point(|&start| start <= byte)
    }
}

fn count_characters(bytes: &[u8]) -> usize {
    // At most a stride, so the sum fits a byte and the compiler can use vector instructions.
    bytes.iter().map(|&byte| u8::from(byte & 0xC0 != 0x80)).sum::<u8>().into()
}
