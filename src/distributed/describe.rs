//! The `describe` step: reports the results that concern a single document, which are why it was skipped and where it
//! has common text.

use serde_json::json;

use super::context::Context;
use super::shard::{DocumentShard, Row};
use super::shuffle::{Channel, Inbox, Outbox};
use crate::report::Locations;

pub(super) fn run(context: &Context, rows: Vec<Row>, inbox: &Inbox, outbox: &mut Outbox) {
    let shard = DocumentShard::load(context, rows);
    shard.omissions.skipped().iter().for_each(|file| outbox.result(Channel::Skipped, file));
    let runs = inbox.by_document(Channel::CommonRuns, |reader| (reader.span(), reader.hash(8)));
    let places = Locations::new(&shard.collection);
    for (document, number) in shard.numbers.iter().enumerate() {
        for (tokens, text) in runs.get(number).into_iter().flatten() {
            let location = places.of_tokens(document, tokens);
            let (text, excerpt) = (format!("{text:016x}"), places.excerpt(&location));
            let place = json!({ "common": text, "number": number, "excerpt": excerpt, "tokens": tokens.len(), "location": location });
            outbox.result(Channel::CommonLocations, &place);
        }
    }
}
