//! The steps of a search for duplicates. They find the groups of `dedup/grouping.rs`, and decide each as it does.

use std::collections::BTreeMap;

use serde_json::json;

use super::context::{Context, DocumentNumber, is_subject};
use super::shard::Row;
use super::shuffle::{Channel, Inbox, Outbox, Parcel};
use crate::Error;
use crate::dedup::decide::{self, Verdict};
use crate::dedup::sketch::{self, FINGERPRINT_BITS, Sketcher};
use crate::dedup::text::Text;
use crate::dedup::{Criteria, Keep};
use crate::token::code::Choice;
use crate::token::{Interner, Vocabulary};
use crate::util::clusters::Clusters;

const FINGERPRINT_BYTES: usize = FINGERPRINT_BITS.div_ceil(8) as usize;

/// Runs one step of a search for duplicates, as [`run`](super::run) does for a scan.
///
/// | Step | Runs for each | Finds |
/// | --- | --- | --- |
/// | `sketch` | document shard | each text's fingerprints |
/// | `vote` | fingerprint shard | the earlier documents that each fingerprint votes for |
/// | `link` | document shard | the pairs with enough votes |
/// | `group` | once | the connected components of those pairs |
/// | `gather` | document shard | nothing, but sends the texts of each group to one shard |
/// | `decide` | shard of groups | the documents to drop |
pub fn run_dedup(
    step: &str,
    context: &Context,
    (threshold, keep): (f64, Keep),
    rows: Vec<Row>,
    parcels: Vec<(Channel, &[u8])>,
) -> Result<Vec<Parcel>, Error> {
    let criteria = Criteria { threshold, keep, min_match: context.settings.min_match };
    context.settings.validate()?;
    criteria.validate()?;
    let choice = Choice::new(context.settings.language.as_deref())?;
    let (inbox, mut outbox) = (Inbox(parcels), Outbox::new(context));
    match step {
        "sketch" => sketch_texts(&rows, choice, &criteria, &mut outbox),
        "vote" => vote(keep, &inbox, &mut outbox),
        "link" => link(&inbox, &mut outbox),
        "group" => group(&inbox, &mut outbox),
        "gather" => gather(context, &rows, &inbox, &mut outbox),
        "decide" => decide_groups(choice, &criteria, &inbox, &mut outbox),
        _ => return Err(Error::setting("step", step)),
    }
    Ok(outbox.into_parcels())
}

fn tokenize(rows: &[Row], choice: Choice) -> (Vec<Text>, Vocabulary) {
    let interner = Interner::new();
    let texts = rows.iter().map(|row| Text::new(&row.name, &row.text, choice, &interner)).collect();
    (texts, interner.vocabulary())
}

fn rank(keep: Keep, number: DocumentNumber, tokens: u64) -> impl Ord {
    keep.rank(!is_subject(number), tokens, 0, number)
}

fn sketch_texts(rows: &[Row], choice: Choice, criteria: &Criteria, outbox: &mut Outbox) {
    let (texts, vocabulary) = tokenize(rows, choice);
    let sketcher = Sketcher::new(&vocabulary, criteria);
    for (row, text) in rows.iter().zip(&texts).filter(|(row, _)| !row.text.trim().is_empty()) {
        let sketch = sketcher.sketch(text);
        outbox.for_document(Channel::VotesNeeded, row.number).varint(sketcher.votes_needed(sketch.len()) as u64);
        for fingerprint in sketch.into_iter().chain([sketcher.whole(text)]) {
            let record = outbox.for_fingerprint(Channel::Sketches, fingerprint);
            record.hash(fingerprint, FINGERPRINT_BYTES).varint(row.number).varint(text.tokens.len() as u64);
        }
    }
}

fn vote(keep: Keep, inbox: &Inbox, outbox: &mut Outbox) {
    let mut postings =
        inbox.all(Channel::Sketches, |reader| (reader.hash(FINGERPRINT_BYTES), reader.varint(), reader.varint()));
    postings.sort_unstable_by_key(|&(fingerprint, number, tokens)| (fingerprint, rank(keep, number, tokens)));
    for holders in postings.chunk_by(|x, y| x.0 == y.0) {
        for (position, &(fingerprint, number, _)) in holders.iter().enumerate().skip(1) {
            if sketch::is_whole(fingerprint) {
                outbox.to(Channel::Links, 0).varint(number).varint(holders[0].1);
                continue;
            }
            for other in sketch::voted_for(position) {
                outbox.for_document(Channel::Votes, number).varint(holders[other].1);
            }
        }
    }
}

fn link(inbox: &Inbox, outbox: &mut Outbox) {
    let needed = inbox.by_document(Channel::VotesNeeded, |reader| reader.varint());
    for (number, mut votes) in inbox.by_document(Channel::Votes, |reader| reader.varint()) {
        let needed = needed.get(&number).map_or(0, |needed| needed[0] as usize);
        votes.sort_unstable();
        for equal in votes.chunk_by(|x, y| x == y).filter(|equal| equal.len() >= needed) {
            outbox.to(Channel::Links, 0).varint(number).varint(equal[0]);
        }
    }
}

fn group(inbox: &Inbox, outbox: &mut Outbox) {
    let links = inbox.all(Channel::Links, |reader| [reader.varint(), reader.varint()]);
    let mut numbers: Vec<DocumentNumber> = links.iter().flatten().copied().collect();
    numbers.sort_unstable();
    numbers.dedup();
    let mut clusters = Clusters::new(numbers.len());
    for link in links {
        let [a, b] = link.map(|number| numbers.partition_point(|&other| other < number));
        clusters.join(a, b);
    }
    clusters.for_each(|members| {
        if members.iter().any(|&member| is_subject(numbers[member])) {
            for &member in members {
                outbox.for_document(Channel::Groups, numbers[member]).varint(numbers[members[0]]);
            }
        }
    });
}

fn gather(context: &Context, rows: &[Row], inbox: &Inbox, outbox: &mut Outbox) {
    let groups = inbox.by_document(Channel::Groups, |reader| reader.varint());
    for Row { number, name, text } in rows {
        let Some(&[group]) = groups.get(number).map(Vec::as_slice) else { continue };
        let shard = crate::hash::mix(group) % context.shelves;
        outbox.to(Channel::Documents, shard).varint(*number).varint(group).text(name);
        outbox.send_text(shard, *number, text);
    }
}

fn decide_groups(choice: Choice, criteria: &Criteria, inbox: &Inbox, outbox: &mut Outbox) {
    let mut contents = inbox.texts();
    let mut groups = BTreeMap::<DocumentNumber, Vec<usize>>::new();
    let mut rows = Vec::new();
    inbox.for_each(Channel::Documents, |reader| {
        let (number, group, name) = (reader.varint(), reader.varint(), reader.text().into());
        groups.entry(group).or_default().push(rows.len());
        rows.push(Row { number, name, text: contents.remove(&number).unwrap_or_default() });
    });
    let (texts, vocabulary) = tokenize(&rows, choice);
    let sketcher = Sketcher::new(&vocabulary, criteria);
    for mut members in groups.into_values() {
        members.sort_by_key(|&row| rank(criteria.keep, rows[row].number, texts[row].tokens.len() as u64));
        let sources = members.partition_point(|&row| !is_subject(rows[row].number));
        let group: Vec<&Text> = members.iter().map(|&row| &texts[row]).collect();
        for (member, Verdict { of, relation, coverage }) in decide::decide(&group, sources, &sketcher, &|| {}) {
            let [name, kept] = [member, of].map(|member| &rows[members[member]].name);
            let entry = json!({ "name": name, "relation": relation, "of": kept, "coverage": coverage, "in_source": of < sources });
            outbox.result(Channel::Dropped, &entry);
        }
    }
}
