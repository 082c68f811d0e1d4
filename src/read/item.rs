//! What reading one file gave.

use crate::Unreadable;
use crate::input::submission::{Member, Owner};
use crate::input::{PassReason, Role, export};

/// A file, or an entry of a bundle.
pub(crate) struct Item<T> {
    pub role: Role,
    pub path: String,
    /// How much of `path` is the argument that led to it, with the slash after it.
    pub root: usize,
    pub is_in_bundle: bool,
    /// Its submission, once that is known, unless it is one by itself.
    pub owner: Option<Owner>,
    /// Set if it has turned out to be no one's work.
    pub passed_over: Option<PassReason>,
    pub content: Result<T, Unreadable>,
}

impl<T> Item<T> {
    /// A file that stands by itself, as text in memory does.
    pub fn new(role: Role, path: String, content: Result<T, Unreadable>) -> Self {
        Self { role, path, root: 0, is_in_bundle: false, owner: None, passed_over: None, content }
    }

    pub fn member<'a>(&'a self, text_of: impl Fn(&'a T) -> &'a str) -> Member<'a> {
        let record = self.content.as_ref().ok().filter(|_| export::is_record(&self.path)).map(text_of);
        Member { role: self.role, path: &self.path, root: self.root, record }
    }
}
