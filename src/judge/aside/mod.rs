//! Text that is not the writer's own claim: the assignment, quotations and reference lists.
//!
//! What is set aside is taken out of a document's tokens before matching, so it leaves both the
//! matches and the length that they are measured against.

mod base;
mod counted;
mod marked;
mod markup;
mod quotes;
mod references;
mod repeats;

pub(crate) use counted::set_aside;
pub(crate) use marked::{marked, marked_tokens};
pub(crate) use markup::remove_markup;
pub(crate) use repeats::remove_repeats;
