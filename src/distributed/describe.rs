//! Reports what concerns a document alone: why it was skipped, and where it has common text.

use serde_json::json;

use super::context::Context;
use super::mail::{Channel, Inbox, Outbox};
use super::shelf::{Row, Shelf};
use crate::report::Locations;

pub(super) fn run(context: &Context, rows: Vec<Row>, inbox: &Inbox, outbox: &mut Outbox) {
    let shelf = Shelf::load(context, rows);
    shelf.omissions.skipped().iter().for_each(|file| outbox.result(Channel::Skipped, file));
    let runs = inbox.by_document(Channel::CommonRuns, |reader| (reader.span(), reader.hash(8)));
    let places = Locations::new(&shelf.collection);
    for (document, number) in shelf.numbers.iter().enumerate() {
        for (tokens, text) in runs.get(number).into_iter().flatten() {
            let location = places.of_tokens(document, tokens);
            let (text, excerpt) = (format!("{text:016x}"), places.excerpt(&location));
            let place = json!({ "common": text, "number": number, "excerpt": excerpt, "tokens": tokens.len(), "location": location });
            outbox.result(Channel::CommonLocations, &place);
        }
    }
}
