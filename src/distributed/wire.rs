//! A compact binary encoding for records. Both ends run the same code, so it has no version and no validation.

use crate::util::ranges::{Ranges, Span};

#[derive(Default)]
pub(super) struct WireWriter(pub Vec<u8>);

impl WireWriter {
    /// LEB128: each byte holds seven bits, and its top bit says whether another byte follows.
    pub fn varint(&mut self, number: impl Into<u64>) -> &mut Self {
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
        self.varint(text.len() as u64).0.extend_from_slice(text.as_bytes());
        self
    }

    /// A sorted list, as its length and then the differences between consecutive numbers.
    pub fn sorted_list(&mut self, numbers: &[u64]) -> &mut Self {
        self.varint(numbers.len() as u64);
        let mut last = 0;
        for &number in numbers {
            self.varint(number - last);
            last = number;
        }
        self
    }

    pub fn span(&mut self, span: &Span) -> &mut Self {
        self.varint(span.start).varint(span.len() as u64)
    }

    pub fn ranges(&mut self, ranges: &Ranges) -> &mut Self {
        self.varint(ranges.iter().count() as u64);
        ranges.iter().for_each(|span| _ = self.span(&span));
        self
    }
}

/// Reads what a [`WireWriter`] wrote. Reading past the end gives zeros and empty strings.
#[derive(Clone, Copy)]
pub(super) struct WireReader<'a>(pub &'a [u8]);

impl<'a> WireReader<'a> {
    fn take(&mut self, length: usize) -> &'a [u8] {
        self.0.split_off(..length.min(self.0.len())).unwrap_or_default()
    }

    pub fn varint(&mut self) -> u64 {
        let length = 1 + self.0.iter().take(9).take_while(|&&byte| byte >= 0x80).count();
        self.take(length).iter().rev().fold(0, |number, &byte| number << 7 | u64::from(byte & 0x7F))
    }

    pub fn varint_u32(&mut self) -> u32 {
        self.varint() as u32
    }

    pub fn hash(&mut self, bytes: usize) -> u64 {
        self.take(bytes).iter().rev().fold(0, |hash, &byte| hash << 8 | u64::from(byte))
    }

    pub fn text(&mut self) -> &'a str {
        let length = self.varint() as usize;
        str::from_utf8(self.take(length)).unwrap_or_default()
    }

    pub fn sorted_list(&mut self, mut visit: impl FnMut(u64)) {
        let mut last = 0;
        for _ in 0..self.varint() {
            last += self.varint();
            visit(last);
        }
    }

    pub fn span(&mut self) -> Span {
        let start = self.varint_u32();
        start..start + self.varint_u32()
    }

    pub fn ranges(&mut self) -> Ranges {
        (0..self.varint()).map(|_| self.span()).collect()
    }
}
