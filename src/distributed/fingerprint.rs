//! The fingerprints that propose pairs.

use super::context::Context;
use super::mail::{Channel, Inbox, Outbox};
use super::posting::Posting;
use super::shelf::{Row, Shelf};
use crate::RollingHash;
use crate::matching::exact::Winnow;
use crate::matching::prose::{hint, rare};
use crate::token::Windows;

/// What a window's posting says of its surroundings.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Surroundings {
    /// Its document may hold common text. This is its length in tokens.
    NearCommon(u32),
    /// It starts a document that holds none.
    First,
    /// It follows a token with this hash, in a document that holds none.
    After(u32),
}

impl Surroundings {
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
    let mut all_suspects = inbox.by_document(Channel::Suspects, |reader| (reader.small(), reader.number() > 0));
    let shelf = Shelf::load(context, rows);
    let vocabulary = &shelf.collection.vocabulary;
    let windows = Windows::new(Some(vocabulary), RollingHash::default(), context.settings.min_match);
    let winnow = Winnow::new(&windows);
    for (number, document) in shelf.documents() {
        let (tokens, mut suspects) = (&document.tokens.ids, all_suspects.remove(&number).unwrap_or_default());
        suspects.sort_unstable();
        let may_hold_common = suspects.iter().any(|&(_, may_be_common)| may_be_common);
        winnow.for_each_window_at(tokens, suspects.iter().map(|&(start, _)| start), |window, fingerprint| {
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
            outbox.to(Channel::Members, 0).number(number);
        } else {
            let mut send =
                |channel, start, fingerprint| Posting { fingerprint, number, start, detail: 0 }.send(channel, outbox);
            hint::for_each(tokens, vocabulary, |start, fingerprint| send(Channel::Hints, start, fingerprint));
            rare::for_each(tokens, vocabulary, |start, fingerprint| send(Channel::Terms, start, fingerprint));
        }
    }
}
