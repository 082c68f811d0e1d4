//! A scan of prose, split into MapReduce-style steps that can run on many machines. Not a stable interface.
//!
//! Documents are split into *document shards* by their numbers, and fingerprints into *fingerprint shards* by their
//! values. One run of a step reads the records that were sent to one shard, and returns new records in [`Parcel`]s. The
//! caller delivers those to the next step.
//!
//! | Step | Runs for each | Finds |
//! | --- | --- | --- |
//! | `survey` | document shard | each text's digest, minimizers and terms |
//! | `suspect` | fingerprint shard | identical texts, repeated minimizers, and how many subjects use each term |
//! | `fingerprint` | document shard | the windows of those minimizers, the hints and the rare terms |
//! | `bucket` | fingerprint shard | common text, pairs with an exact match, and votes for other pairs |
//! | `touch` | document shard | which shared windows overlap common text |
//! | `edge` | fingerprint shard | which of those overlap it wherever they occur, and so are only its edge |
//! | `elect` | document shard | the pairs to align |
//! | `describe` | document shard | what was skipped, and where the common text is |
//! | `ship` | document shard | the *cells* that need each document, where a cell is a block of the matrix of pairs |
//! | `align` | cell | the pairs and their passages |
//!
//! The steps apply the same rules as a scan in memory, and so find the same pairs and passages.

mod align;
mod bucket;
mod context;
mod dedup;
mod describe;
mod edge;
mod elect;
mod fingerprint;
mod posting;
mod shard;
mod ship;
mod shuffle;
mod survey;
mod suspect;
mod vote;
mod wire;

pub use context::Context;
pub use dedup::run_dedup;
pub use shard::Row;
pub use shuffle::{Channel, Parcel};
use shuffle::{Inbox, Outbox};

use crate::Error;

/// Runs one step for one shard or cell, on the parcels that were sent to it. `rows` are the documents of the shard, for
/// the steps that read texts.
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
