//! Tells the caller how far the work has come.

use std::sync::atomic::{AtomicUsize, Ordering};

use crate::Unreadable;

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

/// Is notified as each file is read, on platforms where a crash cannot be caught. After a crash, it can restart the
/// scan without the file that caused it. Not a stable interface.
#[doc(hidden)]
pub trait Supervisor: Sync {
    /// Called with a file's path and size before it is read. An error skips the file.
    fn enter(&self, path: &str, bytes: u64) -> Result<(), Unreadable>;
    /// Called when the file that was entered last has been read.
    fn leave(&self);
}

/// Passes progress on to the caller, from any thread.
pub(crate) struct Observer<'a> {
    listener: Box<dyn Fn(Progress) + Sync + 'a>,
    pub supervisor: Option<&'a dyn Supervisor>,
}

impl Default for Observer<'_> {
    fn default() -> Self {
        Self::new(|_| {})
    }
}

impl<'a> Observer<'a> {
    pub fn new(observer: impl Fn(Progress) + Sync + 'a) -> Self {
        Self { listener: Box::new(observer), supervisor: None }
    }

    /// Reads a file, unless a supervisor refuses it.
    pub fn supervise<T>(&self, path: &str, bytes: u64, read: impl FnOnce() -> T) -> Result<T, Unreadable> {
        let Some(supervisor) = self.supervisor else { return Ok(read()) };
        supervisor.enter(path, bytes)?;
        let result = read();
        supervisor.leave();
        Ok(result)
    }

    /// Reports progress directly, for a stage whose total is not known in advance.
    pub fn report(&self, stage: &'static str, done: usize, total: usize) {
        (self.listener)(Progress { stage, done, total });
    }

    /// Begins a stage, and returns the function to call after each of its steps.
    pub fn stage(&self, stage: &'static str, total: usize) -> impl Fn() + Sync + '_ {
        (self.listener)(Progress { stage, done: 0, total });
        let done = AtomicUsize::new(0);
        move || (self.listener)(Progress { stage, done: done.fetch_add(1, Ordering::Relaxed) + 1, total })
    }
}
