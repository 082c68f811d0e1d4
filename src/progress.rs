//! Tells the caller how far the work has come.

use std::sync::atomic::{AtomicUsize, Ordering};

/// How far a stage of the work has come.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// What is being done, for display: "reading", "recognising", "indexing", "aligning" or "adding".
    pub stage: &'static str,
    /// The steps finished.
    pub done: usize,
    /// The steps in all.
    pub total: usize,
}

/// Passes progress on to the caller, from any thread.
pub(crate) struct Observer<'a>(Box<dyn Fn(Progress) + Sync + 'a>);

impl Default for Observer<'_> {
    fn default() -> Self {
        Self::new(|_| {})
    }
}

impl<'a> Observer<'a> {
    pub fn new(observer: impl Fn(Progress) + Sync + 'a) -> Self {
        Self(Box::new(observer))
    }

    /// For a stage whose total grows as it goes.
    pub fn report(&self, stage: &'static str, done: usize, total: usize) {
        (self.0)(Progress { stage, done, total });
    }

    /// Begins a stage, and returns the function to call after each of its steps.
    pub fn stage(&self, stage: &'static str, total: usize) -> impl Fn() + Sync + '_ {
        (self.0)(Progress { stage, done: 0, total });
        let done = AtomicUsize::new(0);
        move || (self.0)(Progress { stage, done: done.fetch_add(1, Ordering::Relaxed) + 1, total })
    }
}
