//! What the steps send each other.

use std::mem::take;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::context::{Context, Number};
use super::wire::{Reader, Writer};
use crate::hash::mix;

/// A parcel is closed at this size. It is one row to Spark, which copies a row many times over.
pub(super) const PARCEL_BYTES: usize = 1 << 20;

/// A kind of record.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Channel {
    // From `survey`.
    Digests,
    Least,
    TermCounts,
    // From `suspect`.
    Subjects,
    Sources,
    Represented,
    Suspects,
    MaybeCommon,
    Users,
    // From `fingerprint`.
    Windows,
    Hints,
    Terms,
    Members,
    // From `bucket`, `touch` and `edge`.
    Sure,
    Proposed,
    Common,
    HintBallots,
    TermBallots,
    MaybeEdges,
    Touches,
    Edges,
    EdgeBallots,
    // From `elect`.
    Elected,
    Jobs,
    CommonTokens,
    CommonRuns,
    // From `ship`.
    Documents,
    Texts,
    // Results, as JSON Lines.
    Identical,
    Skipped,
    CommonLocations,
    Pairs,
    Passages,
}

/// Some records of one channel for one shelf, shard or cell.
pub struct Parcel {
    pub channel: Channel,
    pub to: u64,
    pub records: u64,
    pub bytes: Vec<u8>,
}

pub(super) struct Inbox<'a>(pub Vec<(Channel, &'a [u8])>);

impl<'a> Inbox<'a> {
    /// Reads each record of a channel. Parcels come in any order, so no result may depend on it.
    pub fn for_each(&self, channel: Channel, mut read: impl FnMut(&mut Reader<'a>)) {
        for &(_, bytes) in self.0.iter().filter(|(other, _)| *other == channel) {
            let mut reader = Reader(bytes);
            while !reader.0.is_empty() {
                read(&mut reader);
            }
        }
    }

    pub fn all<T>(&self, channel: Channel, mut read: impl FnMut(&mut Reader<'a>) -> T) -> Vec<T> {
        let mut records = Vec::new();
        self.for_each(channel, |reader| records.push(read(reader)));
        records
    }

    /// The records that start with a document's number, by that number.
    pub fn by_document<T>(&self, channel: Channel, mut read: impl FnMut(&mut Reader<'a>) -> T) -> ByDocument<T> {
        let mut records = ByDocument::default();
        self.for_each(channel, |reader| records.entry(reader.number()).or_default().push(read(reader)));
        records
    }
}

pub(super) type ByDocument<T> = FxHashMap<Number, Vec<T>>;

pub(super) struct Outbox<'a> {
    context: &'a Context,
    /// The number of records in each open parcel, and those records.
    open: FxHashMap<(Channel, u64), (u64, Writer)>,
    closed: Vec<Parcel>,
}

impl<'a> Outbox<'a> {
    pub fn new(context: &'a Context) -> Self {
        Self { context, open: FxHashMap::default(), closed: Vec::new() }
    }

    /// Starts a record.
    pub fn to(&mut self, channel: Channel, address: u64) -> &mut Writer {
        let (records, writer) = self.open.entry((channel, address)).or_default();
        if writer.0.len() >= PARCEL_BYTES {
            self.closed.push(Parcel { channel, to: address, records: take(records), bytes: take(&mut writer.0) });
        }
        *records += 1;
        writer
    }

    /// Starts a record with a document's number, for its shelf.
    pub fn for_document(&mut self, channel: Channel, number: Number) -> &mut Writer {
        self.to(channel, (number >> 1) % self.context.shelves).number(number)
    }

    pub fn for_shard(&mut self, channel: Channel, fingerprint: u64) -> &mut Writer {
        self.to(channel, mix(fingerprint) % self.context.shelves)
    }

    pub fn result(&mut self, channel: Channel, value: &impl Serialize) {
        let Writer(bytes) = self.to(channel, 0);
        bytes.extend(serde_json::to_vec(value).unwrap_or_default());
        bytes.push(b'\n');
    }

    pub fn into_parcels(self) -> Vec<Parcel> {
        let parcel = |((channel, to), (records, Writer(bytes)))| Parcel { channel, to, records, bytes };
        self.open.into_iter().map(parcel).chain(self.closed).collect()
    }
}
