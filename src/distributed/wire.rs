//! Numbers and bytes, packed tightly. Both ends run the same code, so there is no version and no check.

use crate::util::ranges::{Ranges, Span};

#[derive(Default)]
pub(super) struct Writer(pub Vec<u8>);

impl Writer {
    /// Seven bits in each byte, so that a small number takes one.
    pub fn number(&mut self, number: impl Into<u64>) -> &mut Self {
        let mut rest = number.into();
        while rest >= 0x80 {
            self.0.push(rest as u8 | 0x80);
            rest >>= 7;
        }
        self.0.push(rest as u8);
        self
    }

    /// The low bytes of a hash.
    pub fn hash(&mut self, hash: u64, bytes: usize) -> &mut Self {
        self.0.extend_from_slice(&hash.to_le_bytes()[..bytes]);
        self
    }

    pub fn text(&mut self, text: &str) -> &mut Self {
        self.number(text.len() as u64).0.extend_from_slice(text.as_bytes());
        self
    }

    /// Numbers that never fall, as the steps between them.
    pub fn rising(&mut self, numbers: &[u64]) -> &mut Self {
        self.number(numbers.len() as u64);
        let mut last = 0;
        numbers.iter().for_each(|&number| _ = self.number(number - std::mem::replace(&mut last, number)));
        self
    }

    pub fn span(&mut self, span: &Span) -> &mut Self {
        self.number(span.start).number(span.len() as u64)
    }

    pub fn ranges(&mut self, ranges: &Ranges) -> &mut Self {
        self.number(ranges.iter().count() as u64);
        ranges.iter().for_each(|span| _ = self.span(&span));
        self
    }
}

/// Past the end, it reads zeros.
#[derive(Clone, Copy)]
pub(super) struct Reader<'a>(pub &'a [u8]);

impl<'a> Reader<'a> {
    fn take(&mut self, length: usize) -> &'a [u8] {
        self.0.split_off(..length.min(self.0.len())).unwrap_or_default()
    }

    pub fn number(&mut self) -> u64 {
        let length = 1 + self.0.iter().take(9).take_while(|&&byte| byte >= 0x80).count();
        self.take(length).iter().rev().fold(0, |number, &byte| number << 7 | u64::from(byte & 0x7F))
    }

    pub fn small(&mut self) -> u32 {
        self.number() as u32
    }

    pub fn hash(&mut self, bytes: usize) -> u64 {
        self.take(bytes).iter().rev().fold(0, |hash, &byte| hash << 8 | u64::from(byte))
    }

    pub fn text(&mut self) -> &'a str {
        let length = self.number() as usize;
        str::from_utf8(self.take(length)).unwrap_or_default()
    }

    pub fn rising(&mut self, mut visit: impl FnMut(u64)) {
        let mut last = 0;
        for _ in 0..self.number() {
            last += self.number();
            visit(last);
        }
    }

    pub fn span(&mut self) -> Span {
        let start = self.small();
        start..start + self.small()
    }

    pub fn ranges(&mut self) -> Ranges {
        (0..self.number()).map(|_| self.span()).collect()
    }
}
