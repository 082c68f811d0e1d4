//! A scan of prose, cut into steps that can run on many machines. Not a stable interface.
//!
//! Documents lie on *shelves*, by their numbers, and fingerprints go to *shards*, by their values. A step takes all
//! that one shelf or shard was sent, and sends [`Parcel`]s on. Delivering them is the caller's job.
//!
//! | Step | Runs for each | Finds |
//! | --- | --- | --- |
//! | `survey` | shelf | each text's digest, least fingerprints and terms |
//! | `suspect` | shard | identical texts, the windows that may repeat, and how many use each term |
//! | `fingerprint` | shelf | those windows, and the hints and rare terms |
//! | `bucket` | shard | common text, sure pairs, and ballots for the other pairs |
//! | `touch`, `edge` | shelf, shard | which windows are only the edge of common text |
//! | `elect` | shelf | the pairs to align |
//! | `describe` | shelf | what was skipped, and the places of common text |
//! | `ship` | shelf | each document, for the *cells* in which its pairs are aligned |
//! | `align` | cell | the pairs and their passages |
//!
//! The rules are those of a scan in memory, so the pairs and passages are too.

mod align;
mod ballot;
mod bucket;
mod context;
mod describe;
mod edge;
mod elect;
mod fingerprint;
mod mail;
mod posting;
mod shelf;
mod ship;
mod survey;
mod suspect;
mod wire;

pub use context::Context;
pub use mail::{Channel, Parcel};
use mail::{Inbox, Outbox};
pub use shelf::Row;

use crate::Error;

/// Runs one step on the rows of a shelf, if it reads texts, and on the parcels that were sent to it.
pub fn run(
    step: &str,
    context: &Context,
    rows: Vec<Row>,
    parcels: Vec<(Channel, &[u8])>,
) -> Result<Vec<Parcel>, Error> {
    context.settings.validate()?;
    let (inbox, mut outbox) = (Inbox(parcels), Outbox::new(context));
    match step {
        "survey" => survey::run(context, rows, &mut outbox),
        "suspect" => suspect::run(&inbox, &mut outbox),
        "fingerprint" => fingerprint::run(context, rows, &inbox, &mut outbox),
        "bucket" => bucket::run(context, &inbox, &mut outbox),
        "touch" => edge::touch(&inbox, &mut outbox),
        "edge" => edge::decide(&inbox, &mut outbox),
        "elect" => elect::run(context, &inbox, &mut outbox),
        "describe" => describe::run(context, rows, &inbox, &mut outbox),
        "ship" => ship::run(context, &rows, &inbox, &mut outbox),
        "align" => align::run(context, &inbox, &mut outbox),
        _ => return Err(Error::setting("step", step)),
    }
    Ok(outbox.into_parcels())
}
