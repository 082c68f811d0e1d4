//! JSON with one line for each document, pair and group: easy to read, grep and diff, and far
//! smaller than indenting everything.

use std::io::{self, Write};

use rayon::prelude::*;
use serde::Serialize;
use serde::ser::{Error, SerializeSeq};
use serde_json::ser::{Formatter, Serializer};
use serde_json::value::to_raw_value;

use super::Report;
use super::view::ReportView;

pub(super) const SIGNATURE: &str = "{\n  \"version\": 1,\n  \"generator\": \"shingler ";

/// Values nested deeper than this stay on one line.
const INDENTED_LEVELS: usize = 2;
/// How many items of a long list are formatted at a time. At most two batches are in memory at once.
const BATCH_ITEMS: usize = 512;
/// Fewer items are not worth handing to another thread.
const MIN_TASK_ITEMS: usize = 32;

pub(crate) fn write(value: &impl Serialize, writer: &mut impl Write) -> io::Result<()> {
    value.serialize(&mut Serializer::with_formatter(&mut *writer, OutlineFormatter::default()))?;
    writer.write_all(b"\n")
}

/// Gives the same bytes as [`write()`], but formats the documents and the pairs on all threads.
pub(super) fn write_report(report: &Report, writer: &mut impl Write) -> io::Result<()> {
    write(&ReportView::new(report, ParallelList(&report.documents), ParallelList(&report.pairs)), writer)
}

/// A list whose items are formatted as compact JSON on all threads. It works with `serde_json` only.
struct ParallelList<'a, T>(&'a [T]);

impl<T: Serialize + Sync> Serialize for ParallelList<'_, T> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut list = serializer.serialize_seq(Some(self.0.len()))?;
        let mut formatted = Vec::new();
        for batch in self.0.chunks(BATCH_ITEMS) {
            // Other threads format this batch while the calling thread writes the previous one.
            let mut next = Ok(Vec::new());
            rayon::in_place_scope(|scope| {
                scope.spawn(|_| next = batch.par_iter().with_min_len(MIN_TASK_ITEMS).map(to_raw_value).collect());
                formatted.drain(..).try_for_each(|item| list.serialize_element(&item))
            })?;
            formatted = next.map_err(S::Error::custom)?;
        }
        formatted.iter().try_for_each(|item| list.serialize_element(item))?;
        list.end()
    }
}

/// Indents the outer [`INDENTED_LEVELS`] levels of a value, and writes what is inside them compactly.
#[derive(Default)]
struct OutlineFormatter {
    /// How many arrays and objects are open.
    depth: usize,
    /// Whether the innermost of them has no item yet. If it closes so, it is written as `[]` or `{}`.
    is_empty: bool,
}

impl OutlineFormatter {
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

impl Formatter for OutlineFormatter {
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

#[cfg(test)]
mod tests {
    use super::super::{Recurring, Table};
    use super::*;

    fn report_with_one_pair() -> Report {
        let text = "the ferry left at dawn with forty sheep, two bicycles and a piano that nobody on board could play";
        let report = crate::scan_texts([("ann", text.to_owned()), ("ben", format!("{text} at all"))]).unwrap();
        assert_eq!(report.pairs.len(), 1);
        report
    }

    fn assert_equals_derived(report: &Report) {
        let (mut parallel, mut derived) = (Vec::new(), Vec::new());
        write_report(report, &mut parallel).unwrap();
        write(report, &mut derived).unwrap();
        assert_eq!(String::from_utf8(parallel).unwrap(), String::from_utf8(derived).unwrap());
    }

    #[test]
    fn lists_of_any_length_are_written_as_derived() {
        let mut report = report_with_one_pair();
        let (document, pair) = (report.documents[0].clone(), report.pairs[0].clone());
        for length in [0, 1, BATCH_ITEMS, BATCH_ITEMS + 1, 3 * BATCH_ITEMS - 1] {
            report.documents = vec![document.clone(); length];
            report.pairs = vec![pair.clone(); length];
            // Items that differ show a mistake in their order.
            for number in 0..length {
                report.documents[number].tokens = number;
                report.pairs[number].matched_tokens = number;
            }
            assert_equals_derived(&report);
        }
    }

    #[test]
    fn optional_fields_are_written_as_derived() {
        let mut report = report_with_one_pair();
        assert!(report.tables.is_empty() && report.exercises.is_empty() && report.recurring.is_empty());
        assert_equals_derived(&report);

        let (name_columns, text_columns) = (vec!["name".into()], vec!["answer".into()]);
        report.tables.push(Table {
            path: "answers.csv".into(),
            rows: 2,
            columns: Vec::new(),
            name_columns,
            text_columns,
            guessed: true,
        });
        assert_equals_derived(&report);
        report.unchanged.push("cy".into());
        assert_equals_derived(&report);
        report.exercises.push("week 1".into());
        assert_equals_derived(&report);
        report.recurring.push(Recurring { a: "ann".into(), b: "ben".into(), exercises: report.exercises.clone() });
        assert_equals_derived(&report);
    }

    #[test]
    fn an_error_of_the_writer_keeps_its_kind() {
        let report = report_with_one_pair();
        let mut whole = Vec::new();
        write_report(&report, &mut whole).unwrap();
        for length in (0..whole.len()).step_by(50) {
            let error = write_report(&report, &mut &mut whole[..length]).unwrap_err();
            assert_eq!(error.kind(), io::ErrorKind::WriteZero);
        }
    }
}
