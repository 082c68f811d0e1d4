//! JSON with one line for each document, pair and group: easy to read, grep and diff, and far
//! smaller than indenting everything.

use std::io::{self, Write};

use rayon::prelude::*;
use serde::Serialize;
use serde_json::ser::{Formatter, Serializer};

use super::Report;

pub(super) const SIGNATURE: &str = "{\n  \"version\": 1,\n  \"generator\": \"shingler ";

/// Values nested deeper than this stay on one line.
const INDENTED_LEVELS: usize = 2;

pub(crate) fn write(value: &impl Serialize, writer: &mut impl Write) -> io::Result<()> {
    value.serialize(&mut Serializer::with_formatter(&mut *writer, Outline::default()))?;
    writer.write_all(b"\n")
}

/// As [`write()`], with the two long lists formatted on all threads.
pub(super) fn write_report(report: &Report, writer: &mut impl Write) -> io::Result<()> {
    let mut outline = Vec::new();
    write(&report.without_lists(), &mut outline)?;
    for line in outline.split_inclusive(|&byte| byte == b'\n') {
        match line {
            b"  \"documents\": [],\n" if !report.documents.is_empty() => {
                write_list("documents", &report.documents, writer)?
            }
            b"  \"pairs\": [],\n" if !report.pairs.is_empty() => write_list("pairs", &report.pairs, writer)?,
            _ => writer.write_all(line)?,
        }
    }
    Ok(())
}

fn write_list(key: &str, items: &[impl Serialize + Sync], writer: &mut impl Write) -> io::Result<()> {
    /// Twice so many are held as text at once.
    const BATCH: usize = 512;
    let format = |items: &[_]| {
        let mut text = Vec::with_capacity(items.len() << 11);
        for item in items {
            text.extend_from_slice(b",\n    ");
            serde_json::to_writer(&mut text, item)?;
        }
        Ok(text)
    };
    write!(writer, "  \"{key}\": [")?;
    let (mut comma, mut ready) = (1, Vec::<Vec<u8>>::new());
    // Each batch is formatted while the one before it is written.
    for batch in items.chunks(BATCH).chain([&items[..0]]) {
        let mut next = io::Result::Ok(Vec::new());
        rayon::in_place_scope(|scope| {
            scope.spawn(|_| next = batch.par_chunks(32).map(format).collect());
            ready.iter().try_for_each(|text| writer.write_all(&text[std::mem::take(&mut comma)..]))
        })?;
        ready = next?;
    }
    writer.write_all(b"\n  ],\n")
}

#[derive(Default)]
struct Outline {
    depth: usize,
    is_empty: bool,
}

impl Outline {
    fn open<W: ?Sized + Write>(&mut self, writer: &mut W, bracket: &[u8]) -> io::Result<()> {
        self.depth += 1;
        self.is_empty = true;
        writer.write_all(bracket)
    }

    fn close<W: ?Sized + Write>(&mut self, writer: &mut W, bracket: &[u8]) -> io::Result<()> {
        self.depth -= 1;
        if self.depth < INDENTED_LEVELS && !self.is_empty {
            self.new_line(writer)?;
        }
        self.is_empty = false;
        writer.write_all(bracket)
    }

    fn item<W: ?Sized + Write>(&mut self, writer: &mut W, first: bool) -> io::Result<()> {
        self.is_empty = false;
        if !first {
            writer.write_all(b",")?;
        }
        if self.depth <= INDENTED_LEVELS { self.new_line(writer) } else { Ok(()) }
    }

    fn new_line<W: ?Sized + Write>(&self, writer: &mut W) -> io::Result<()> {
        write!(writer, "\n{:1$}", "", 2 * self.depth)
    }
}

impl Formatter for Outline {
    fn begin_array<W: ?Sized + Write>(&mut self, writer: &mut W) -> io::Result<()> {
        self.open(writer, b"[")
    }

    fn end_array<W: ?Sized + Write>(&mut self, writer: &mut W) -> io::Result<()> {
        self.close(writer, b"]")
    }

    fn begin_array_value<W: ?Sized + Write>(&mut self, writer: &mut W, first: bool) -> io::Result<()> {
        self.item(writer, first)
    }

    fn begin_object<W: ?Sized + Write>(&mut self, writer: &mut W) -> io::Result<()> {
        self.open(writer, b"{")
    }

    fn end_object<W: ?Sized + Write>(&mut self, writer: &mut W) -> io::Result<()> {
        self.close(writer, b"}")
    }

    fn begin_object_key<W: ?Sized + Write>(&mut self, writer: &mut W, first: bool) -> io::Result<()> {
        self.item(writer, first)
    }

    fn begin_object_value<W: ?Sized + Write>(&mut self, writer: &mut W) -> io::Result<()> {
        writer.write_all(if self.depth <= INDENTED_LEVELS { b": " } else { b":" })
    }
}
