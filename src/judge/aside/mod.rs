//! Sets aside text that the writer does not present as their own: the assignment, quotations and reference lists.
//!
//! What is set aside is removed from a document's tokens before matching, so it counts neither as a match nor towards
//! the length that matches are measured against.

mod base;
mod counted;
mod marked;
mod markup;
mod quotes;
mod references;
mod repeats;

pub(crate) use counted::set_aside;
pub(crate) use marked::{marked, marked_bytes, marked_tokens};
pub(crate) use markup::remove_markup;
pub(crate) use repeats::remove_repeats;
