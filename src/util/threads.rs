//! State that each thread keeps from one task to the next.

use std::sync::{Mutex, MutexGuard, PoisonError};

/// One value for each thread of the current rayon pool, freed with its owner.
pub(crate) struct PerThread<T>(Vec<Apart<Mutex<T>>>);

/// On cache lines of its own, so that threads writing to neighbours do not slow each other.
#[derive(Default)]
#[repr(align(128))]
struct Apart<T>(T);

impl<T: Default> Default for PerThread<T> {
    fn default() -> Self {
        Self((0..rayon::current_num_threads()).map(|_| Apart::default()).collect())
    }
}

impl<T> PerThread<T> {
    /// This thread's value. Start no parallel work while holding it: a stolen task could ask for it again.
    pub fn lock_local(&self) -> MutexGuard<'_, T> {
        lock(&self.0[rayon::current_thread_index().unwrap_or(0) % self.0.len()].0)
    }
}

/// Locks a mutex even if its last holder panicked. That panic is on its way to the caller already.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
