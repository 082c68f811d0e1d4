//! The records that the steps send each other.

use std::mem::take;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::context::{Context, DocumentNumber};
use super::wire::{WireReader, WireWriter};
use crate::hash::mix;

/// A new parcel is started at this size. A parcel is one row to Spark, which makes many copies of each row.
const PARCEL_BYTES: usize = 1 << 20;

/// A kind of record.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Channel {
    // From `survey`.
    /// The digest, number and name of a document.
    Digests,
    /// A posting of a minimizer.
    Least,
    /// A term, and how many of one shard's subjects use it.
    TermCounts,
    // From `suspect`.
    /// An empty record for each subject, to be counted.
    Subjects,
    /// An empty record for each source, to be counted.
    Sources,
    /// A document that is left out because an identical one represents it.
    Represented,
    /// An occurrence of a minimizer that several documents contain.
    Suspects,
    /// An empty record for each minimizer that is frequent enough to be common text.
    MaybeCommon,
    /// A term, addressed to the number of subjects that use it.
    Users,
    // From `fingerprint`.
    /// A posting of an exact window.
    Windows,
    /// A posting of a hint.
    Hints,
    /// A posting of a content term.
    Terms,
    /// A document of a class so small that every pair is searched for rewrites.
    Members,
    // From `bucket`, `touch` and `edge`.
    /// A pair that is identical or shares an exact window.
    Sure,
    /// A pair of such a small class.
    Proposed,
    /// A window of common text.
    Common,
    /// The vote of a hint.
    HintBallots,
    /// The vote of a rare term.
    TermBallots,
    /// A window whose holders may all contain common text.
    MaybeEdges,
    /// A posting of such a window, which says whether it overlaps common text.
    Touches,
    /// A window at the edge of common text.
    Edges,
    /// The vote of such a window.
    EdgeBallots,
    // From `elect`.
    /// An empty record for each pair with an exact match and for each that shares hints, to be counted.
    Elected,
    /// A pair to align, and the reasons why.
    Jobs,
    /// The common tokens of a document, without their edges.
    CommonTokens,
    /// A run of common text with its edges, and a fingerprint that identifies the text.
    CommonRuns,
    // From `ship`.
    /// The number, name and common tokens of a document.
    Documents,
    /// A piece of a document's text.
    Texts,
    // Results, as JSON Lines.
    Identical,
    Skipped,
    CommonLocations,
    Pairs,
    Passages,
    // For duplicates.
    /// A fingerprint of a text, with the text's number and length.
    Sketches,
    /// How many votes a document needs.
    VotesNeeded,
    /// A vote for an earlier document.
    Votes,
    /// Two documents that belong to one group.
    Links,
    /// A document and the lowest number in its group.
    Groups,
    /// The result, as JSON Lines.
    Dropped,
}

/// A batch of records of one channel, addressed to one shard or cell.
pub struct Parcel {
    pub channel: Channel,
    pub to: u64,
    pub records: u64,
    pub bytes: Vec<u8>,
}

pub(super) struct Inbox<'a>(pub Vec<(Channel, &'a [u8])>);

impl<'a> Inbox<'a> {
    /// Reads each record of a channel. Parcels arrive in any order, so no result may depend on their order.
    pub fn for_each(&self, channel: Channel, mut read: impl FnMut(&mut WireReader<'a>)) {
        for &(_, bytes) in self.0.iter().filter(|(other, _)| *other == channel) {
            let mut reader = WireReader(bytes);
            while !reader.0.is_empty() {
                read(&mut reader);
            }
        }
    }

    pub fn all<T>(&self, channel: Channel, mut read: impl FnMut(&mut WireReader<'a>) -> T) -> Vec<T> {
        let mut records = Vec::new();
        self.for_each(channel, |reader| records.push(read(reader)));
        records
    }

    /// Groups the records of a channel by the document number that each starts with. `read` reads the rest of a record.
    pub fn by_document<T>(&self, channel: Channel, mut read: impl FnMut(&mut WireReader<'a>) -> T) -> ByDocument<T> {
        let mut records = ByDocument::default();
        self.for_each(channel, |reader| records.entry(reader.varint()).or_default().push(read(reader)));
        records
    }

    /// The texts that [`Outbox::send_text`] sent, by the numbers of their documents.
    pub fn texts(&self) -> FxHashMap<DocumentNumber, String> {
        let join = |(number, mut pieces): (DocumentNumber, Vec<(u64, &str)>)| {
            pieces.sort_unstable();
            (number, pieces.into_iter().map(|(_, piece)| piece).collect())
        };
        self.by_document(Channel::Texts, |reader| (reader.varint(), reader.text())).into_iter().map(join).collect()
    }
}

pub(super) type ByDocument<T> = FxHashMap<DocumentNumber, Vec<T>>;

pub(super) struct Outbox<'a> {
    context: &'a Context,
    /// For each channel and address, the record count and the bytes of the parcel that is being filled.
    open: FxHashMap<(Channel, u64), (u64, WireWriter)>,
    closed: Vec<Parcel>,
}

impl<'a> Outbox<'a> {
    pub fn new(context: &'a Context) -> Self {
        Self { context, open: FxHashMap::default(), closed: Vec::new() }
    }

    /// Starts a record.
    pub fn to(&mut self, channel: Channel, address: u64) -> &mut WireWriter {
        let (records, writer) = self.open.entry((channel, address)).or_default();
        if writer.0.len() >= PARCEL_BYTES {
            self.closed.push(Parcel { channel, to: address, records: take(records), bytes: take(&mut writer.0) });
        }
        *records += 1;
        writer
    }

    /// Starts a record for a document's shard, and writes the document's number.
    pub fn for_document(&mut self, channel: Channel, number: DocumentNumber) -> &mut WireWriter {
        self.to(channel, (number >> 1) % self.context.shelves).varint(number)
    }

    /// Starts a record for a fingerprint's shard.
    pub fn for_fingerprint(&mut self, channel: Channel, fingerprint: u64) -> &mut WireWriter {
        self.to(channel, mix(fingerprint) % self.context.shelves)
    }

    /// Sends a document's text in pieces, each of which fits in a parcel.
    pub fn send_text(&mut self, address: u64, number: DocumentNumber, text: &str) {
        let mut start = 0;
        while start < text.len() {
            let end = text.floor_char_boundary(start + PARCEL_BYTES);
            self.to(Channel::Texts, address).varint(number).varint(start as u64).text(&text[start..end]);
            start = end;
        }
    }

    pub fn result(&mut self, channel: Channel, value: &impl Serialize) {
        let WireWriter(bytes) = self.to(channel, 0);
        bytes.extend(serde_json::to_vec(value).unwrap_or_default());
        bytes.push(b'\n');
    }

    pub fn into_parcels(self) -> Vec<Parcel> {
        let parcel = |((channel, to), (records, WireWriter(bytes)))| Parcel { channel, to, records, bytes };
        self.open.into_iter().map(parcel).chain(self.closed).collect()
    }
}
