//! Runs long work without the GIL, and stops it on Ctrl-C.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, mpsc};
use std::time::Duration;

use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;
use shingler::Error;

use crate::errors::{ShinglerError, exception};

const SIGNAL_INTERVAL: Duration = Duration::from_millis(50);

#[derive(Clone, Default)]
pub struct Interruption(Arc<AtomicBool>);

impl Interruption {
    /// Unwinds the worker if the caller has been interrupted. Unlike a panic, this prints nothing.
    pub fn check(&self) {
        if self.0.load(Ordering::Relaxed) {
            std::panic::resume_unwind(Box::new(()));
        }
    }
}

/// Runs `work` on another thread while this one checks for signals. Each call gets its own thread pool, because a
/// shared pool would not survive a fork.
pub fn run<T: Send + 'static>(
    py: Python<'_>,
    threads: usize,
    work: impl FnOnce(&Interruption) -> Result<T, Error> + Send + 'static,
) -> PyResult<T> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
    let pool = pool.map_err(|error| PyOSError::new_err(format!("cannot start threads: {error}")))?;
    let ((sender, receiver), interruption) = (mpsc::channel(), Interruption::default());
    let (receiver, watched) = (Mutex::new(receiver), interruption.clone());
    std::thread::Builder::new().spawn(move || _ = sender.send(pool.install(|| work(&watched))))?;
    loop {
        match py.detach(|| receiver.lock().ok().map(|receiver| receiver.recv_timeout(SIGNAL_INTERVAL))) {
            Some(Ok(result)) => return result.map_err(exception),
            Some(Err(mpsc::RecvTimeoutError::Timeout)) => {
                py.check_signals().inspect_err(|_| interruption.0.store(true, Ordering::Relaxed))?
            }
            _ => return Err(ShinglerError::new_err("shingler crashed; this is a bug")),
        }
    }
}
