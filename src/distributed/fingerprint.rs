//! The `fingerprint` step: sends a posting for each window, hint and term that may propose a pair.

use super::context::Context;
use super::posting::Posting;
use super::shard::{DocumentShard, Row};
use super::shuffle::{Channel, Inbox, Outbox};
use crate::RollingHash;
use crate::matching::exact::Winnow;
use crate::matching::prose::{hint, rare};
use crate::token::Windows;

/// What a window's posting says about the text around the window.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Surroundings {
    /// The document may contain common text. The value is the length of the window in tokens.
    NearCommon(u32),
    /// The document has no common text, and the window is its first.
    First,
    /// The document has no common text, and the window follows a token with this hash.
    After(u32),
}

impl Surroundings {
    /// Encodes this as a [`Posting::detail`]: 0 for `First`, twice the length for `NearCommon`, and an odd number for
    /// `After`.
    fn detail(self) -> u32 {
        match self {
            Self::First => 0,
            Self::NearCommon(length) => length << 1,
            Self::After(hash) => hash | 1,
        }
    }

    pub fn of(posting: &Posting) -> Self {
        match posting.detail {
            0 => Self::First,
            detail if detail & 1 == 0 => Self::NearCommon(detail >> 1),
            detail => Self::After(detail),
        }
    }
}

pub(super) fn run(context: &Context, mut rows: Vec<Row>, inbox: &Inbox, outbox: &mut Outbox) {
    let represented = inbox.by_document(Channel::Represented, |_| ());
    rows.retain(|row| !represented.contains_key(&row.number));
    let mut minimizers_by_document =
        inbox.by_document(Channel::Suspects, |reader| (reader.varint_u32(), reader.varint() > 0));
    let shard = DocumentShard::load(context, rows);
    let vocabulary = &shard.collection.vocabulary;
    let windows = Windows::new(Some(vocabulary), RollingHash::default(), context.settings.min_match);
    let winnow = Winnow::new(&windows);
    for (number, document) in shard.documents() {
        let (tokens, mut minimizers) =
            (&document.tokens.ids, minimizers_by_document.remove(&number).unwrap_or_default());
        minimizers.sort_unstable();
        let may_hold_common = minimizers.iter().any(|&(_, may_be_common)| may_be_common);
        winnow.for_each_window_at(tokens, minimizers.iter().map(|&(start, _)| start), |window, fingerprint| {
            let surroundings = match window.start {
                _ if may_hold_common => Surroundings::NearCommon(window.len() as u32),
                0 => Surroundings::First,
                start => Surroundings::After(vocabulary.hash(tokens[start as usize - 1]) as u32),
            };
            Posting { fingerprint, number, start: window.start, detail: surroundings.detail() }
                .send(Channel::Windows, outbox);
        });
        if context.settings.verbatim {
            continue;
        }
        if context.is_small_class() {
            outbox.to(Channel::Members, 0).varint(number);
        } else {
            let mut send =
                |channel, start, fingerprint| Posting { fingerprint, number, start, detail: 0 }.send(channel, outbox);
            hint::for_each(tokens, vocabulary, |start, fingerprint| send(Channel::Hints, start, fingerprint));
            rare::for_each(tokens, vocabulary, |start, fingerprint| send(Channel::Terms, start, fingerprint));
        }
    }
}
