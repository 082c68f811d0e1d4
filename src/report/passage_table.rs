//! A table with one row for each place of each shared passage, for tracing reuse in other programs.

use std::collections::BTreeMap;
use std::io::{self, Write};

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::locate::Locator;
use super::{Aside, Explanation, Location, PassageKind, Report, csv, summary};
use crate::util::clusters::Clusters;
use crate::util::ranges::{Span, hull, index};

pub(super) const CSV_HEADER: &str =
    "passage,places,document,submission,is_source,start,end,line,page,edited,quoted,common,text";
pub(super) const JSON_START: &str = "{\"passage\":1,\"places\":";

/// Two matches in one document are the same place if they overlap by this share of the longer one. Different partners
/// seldom match to the very same word.
const SAME_PLACE_OVERLAP: f64 = 0.8;

/// The two sides of an edited passage are the same text if this share of each matches. A looser match, such as a summary,
/// is a passage by itself. Otherwise a chain of them would join texts that have nothing in common.
const SAME_TEXT_SHARE: f64 = 0.7;

pub(crate) struct PassageTable<'a> {
    rows: Vec<PlaceRow<'a>>,
}

#[derive(Serialize)]
struct PlaceRow<'a> {
    passage: usize,
    places: usize,
    document: &'a str,
    submission: &'a str,
    is_source: bool,
    start: usize,
    end: usize,
    line: usize,
    page: Option<usize>,
    #[serde(flatten)]
    marks: Marks,
    text: &'a str,
}

#[derive(Clone, Copy, Default, Serialize)]
struct Marks {
    /// Whether it differs from another place of the passage.
    edited: bool,
    /// Whether it is in a quotation or a reference list.
    quoted: bool,
    /// Whether it is common or widespread text.
    common: bool,
}

#[derive(Clone)]
struct Occurrence {
    document: usize,
    bytes: Span,
    marks: Marks,
}

impl<'a> PassageTable<'a> {
    pub fn new(report: &'a Report) -> Self {
        let mut locators = FxHashMap::default();
        let mut rows = Vec::new();
        let (same_text, loose) = matches(report);
        for (passage, places) in (1..).zip(passages(same_text).into_iter().chain(loose)) {
            for Occurrence { document: number, bytes, marks } in &places {
                let document = &report.documents[*number];
                let locator = locators.entry(*number).or_insert_with(|| Locator::new(&document.text));
                let pages = &document.pages;
                rows.push(PlaceRow {
                    passage,
                    places: places.len(),
                    document: &document.path,
                    submission: document.owner(),
                    is_source: document.against,
                    start: locator.character(bytes.start),
                    end: locator.character(bytes.end),
                    line: locator.line(bytes.start),
                    page: (!pages.is_empty()).then(|| pages.partition_point(|&start| start <= bytes.start)),
                    marks: *marks,
                    text: &document.text[index(bytes)],
                });
            }
        }
        Self { rows }
    }

    pub fn write_json_lines(&self, out: &mut impl Write) -> io::Result<()> {
        self.rows.iter().try_for_each(|row| {
            serde_json::to_writer(&mut *out, row)?;
            out.write_all(b"\n")
        })
    }

    pub fn write_csv(&self, out: &mut impl Write) -> io::Result<()> {
        let is_ascii =
            self.rows.iter().all(|row| [row.document, row.submission, row.text].iter().all(|text| text.is_ascii()));
        write!(out, "{}{CSV_HEADER}\r\n", csv::byte_order_mark(is_ascii))?;
        for PlaceRow { passage, places, document, submission, is_source, start, end, line, page, marks, text } in
            &self.rows
        {
            let [document, submission, text] = [document, submission, text].map(|text| csv::cell(text));
            let (page, Marks { edited, quoted, common }) =
                (page.map(|page| page.to_string()).unwrap_or_default(), marks);
            write!(out, "{passage},{places},{document},{submission},{is_source},{start},{end},{line},{page},")?;
            write!(out, "{edited},{quoted},{common},{text}\r\n")?;
        }
        Ok(())
    }
}

/// Each set of places that the report says have one text, and each pair of places that match only loosely.
fn matches(report: &Report) -> (Vec<Vec<Occurrence>>, Vec<Vec<Occurrence>>) {
    let occurrence = |location: &Location, edited, common| {
        let quoted = matches!(location.within, Some(Aside::Quotes | Aside::References));
        Occurrence {
            document: location.document,
            bytes: location.bytes.clone(),
            marks: Marks { edited, quoted, common },
        }
    };
    let (mut matches, mut loose): (Vec<Vec<Occurrence>>, _) = (Vec::new(), Vec::new());
    for passage in report.pairs.iter().flat_map(|pair| &pair.passages) {
        let (edited, common) =
            (passage.kind == PassageKind::Edited, passage.explanation == Some(Explanation::Widespread));
        let sides = [&passage.a, &passage.b];
        let list = if sides.into_iter().all(is_mostly_matched) { &mut matches } else { &mut loose };
        list.push(sides.map(|location| occurrence(location, edited, common)).into());
    }
    for text in &report.common {
        matches.push(text.locations.iter().map(|location| occurrence(location, false, true)).collect());
    }
    // The members of a large identical set have no pairs. Their first files are one passage, their second another.
    let sets = summary::identical_sets(report).enumerate();
    let set_of: FxHashMap<&str, usize> =
        sets.flat_map(|(set, group)| group.members.iter().map(move |name| (name.as_str(), set))).collect();
    let mut files_seen = FxHashMap::<&str, usize>::default();
    let mut whole_files = BTreeMap::<(usize, usize), Vec<Occurrence>>::new();
    for (number, document) in report.documents.iter().enumerate() {
        if let Some(&set) = set_of.get(document.owner()) {
            let file = files_seen.entry(document.owner()).or_default();
            let (bytes, marks) = (0..document.text.len() as u32, Marks { common: true, ..Marks::default() });
            whole_files.entry((set, *file)).or_default().push(Occurrence { document: number, bytes, marks });
            *file += 1;
        }
    }
    matches.extend(whole_files.into_values());
    (matches, loose)
}

fn is_mostly_matched(location: &Location) -> bool {
    let matched: usize = location.matched.iter().map(|[start, end]| end - start).sum();
    location.matched.is_empty() || matched as f64 >= SAME_TEXT_SHARE * (location.end - location.start) as f64
}

/// Joins the matches that have a place in common. The passages are in the order of their first places.
fn passages(matches: Vec<Vec<Occurrence>>) -> Vec<Vec<Occurrence>> {
    let mut places: Vec<(Occurrence, usize)> = Vec::new();
    let mut clusters = Clusters::new(matches.len());
    for (number, occurrences) in matches.into_iter().enumerate() {
        places.extend(occurrences.into_iter().map(|occurrence| (occurrence, number)));
    }
    places.sort_by_key(|(place, _)| (place.document, place.bytes.start, place.bytes.end));
    let mut places_of_match = BTreeMap::<usize, Vec<usize>>::new();
    for (at, (place, number)) in places.iter().enumerate() {
        places_of_match.entry(*number).or_default().push(at);
        let latest_start = place.bytes.start as f64 + (1.0 - SAME_PLACE_OVERLAP) * place.bytes.len() as f64;
        for (other, other_number) in &places[at + 1..] {
            if other.document != place.document || other.bytes.start as f64 > latest_start {
                break;
            }
            let overlap = place.bytes.end.min(other.bytes.end) - other.bytes.start;
            if overlap as f64 >= SAME_PLACE_OVERLAP * place.bytes.len().max(other.bytes.len()) as f64 {
                clusters.join(*number, *other_number);
            }
            // An equal place will make the same comparisons.
            if other.bytes == place.bytes {
                break;
            }
        }
    }

    let mut passages = Vec::new();
    clusters.for_each(|numbers| {
        let mut members: Vec<usize> =
            numbers.iter().filter_map(|number| places_of_match.remove(number)).flatten().collect();
        members.sort_unstable();
        passages.push((members.first().copied(), merge_overlapping(members.iter().map(|&at| &places[at].0))));
    });
    passages.sort_by_key(|(first, _)| *first);
    passages.into_iter().map(|(_, places)| places).filter(|places| !places.is_empty()).collect()
}

/// `places` are in the order of their documents and starts.
fn merge_overlapping<'a>(places: impl Iterator<Item = &'a Occurrence>) -> Vec<Occurrence> {
    let mut merged: Vec<Occurrence> = Vec::new();
    for place in places {
        match merged.last_mut() {
            Some(last) if last.document == place.document && place.bytes.start < last.bytes.end => {
                last.bytes = hull(&last.bytes, &place.bytes);
                last.marks.edited |= place.marks.edited;
                last.marks.quoted |= place.marks.quoted;
                last.marks.common |= place.marks.common;
            }
            _ => merged.push(place.clone()),
        }
    }
    merged
}
