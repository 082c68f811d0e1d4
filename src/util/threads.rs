//! State that each thread keeps from one task to the next.

use std::sync::{Mutex, MutexGuard, PoisonError};

/// One value for each thread of the current rayon pool, freed with its owner.
pub(crate) struct PerThread<T>(Vec<CachePadded<Mutex<T>>>);

/// Gives a value cache lines of its own, to prevent false sharing between threads.
#[derive(Default)]
#[repr(align(128))]
struct CachePadded<T>(T);

impl<T: Default> Default for PerThread<T> {
    fn default() -> Self {
        Self((0..rayon::current_num_threads()).map(|_| CachePadded::default()).collect())
    }
}

impl<T> PerThread<T> {
    /// Locks the current thread's value. Start no parallel work while holding it: rayon could run another task on this
    /// thread, which would deadlock if it asked for the value too.
    pub fn lock_local(&self) -> MutexGuard<'_, T> {
        lock(&self.0[rayon::current_thread_index().unwrap_or(0) % self.0.len()].0)
    }
}

/// Locks a mutex even if it is poisoned. The panic that poisoned it is already propagating to the caller.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
