//! The `ship` step: sends each document to the cells in which its pairs are aligned.

use std::collections::BTreeSet;

use super::context::Context;
use super::shard::Row;
use super::shuffle::{Channel, Inbox, Outbox};

pub(super) fn run(context: &Context, rows: &[Row], inbox: &Inbox, outbox: &mut Outbox) {
    let jobs = inbox.by_document(Channel::Jobs, |reader| (reader.varint(), reader.varint_u32()));
    let mut all_common = inbox.by_document(Channel::CommonTokens, |reader| reader.ranges());
    for Row { number, name, text } in rows {
        let (mut cells, common) = (BTreeSet::new(), all_common.remove(number).and_then(|mut common| common.pop()));
        for &(partner, reasons) in jobs.get(number).into_iter().flatten() {
            let cell = context.cell_of([*number, partner]);
            if *number < partner {
                outbox.to(Channel::Jobs, cell).varint(*number).varint(partner).varint(reasons);
            }
            cells.insert(cell);
        }
        let common = common.unwrap_or_default();
        for cell in cells {
            outbox.to(Channel::Documents, cell).varint(*number).text(name).ranges(&common);
            outbox.send_text(cell, *number, text);
        }
    }
}
