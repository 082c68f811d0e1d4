//! Finds copied text.
//!
//! shingler normalises documents, fingerprints every window of tokens with a rolling hash, verifies
//! each match on the tokens themselves, and reports the passages that documents share.
//!
//! ```
//! let shared = "the ferry left at dawn with forty sheep, two bicycles and a piano that nobody on board could play";
//! let report = shingler::scan_texts([
//!     ("ann", format!("I remember that {shared}.")),
//!     ("ben", format!("{shared}, or so my uncle says.")),
//! ])?;
//! let pair = &report.pairs[0];
//! assert_eq!((pair.a.as_str(), pair.b.as_str()), ("ann", "ben"));
//! assert_eq!(report.text_at(&pair.passages[0].b), shared);
//! # Ok::<(), shingler::Error>(())
//! ```
//!
//! [`Scan`] reads files and folders and takes [`Settings`]. [`Report::write`] writes the result.
//! [`search::Searcher`] finds many given patterns in one pass, [`check::Check`] gates a repository,
//! [`dedup::Dedup`] says which duplicates to drop, and [`archive::Archive`] keeps earlier work to compare against.

// WebAssembly has no archives, so the code that only they use is dead there.
#![cfg_attr(target_family = "wasm", allow(dead_code, unused_imports))]

#[cfg_attr(target_family = "wasm", path = "archive/absent.rs")]
pub mod archive;
mod baseline;
mod changes;
pub mod check;
#[cfg(all(feature = "cli", not(target_family = "wasm")))]
#[doc(hidden)]
pub mod cli;
mod collection;
mod compat;
pub mod dedup;
#[cfg(not(target_family = "wasm"))]
#[doc(hidden)]
pub mod distributed;
mod error;
mod extract;
mod hash;
mod input;
mod judge;
mod load;
mod matching;
mod ownership;
mod progress;
mod read;
pub mod report;
mod scan;
pub mod search;
mod settings;
mod thresholds;
mod token;
mod unreadable;
mod util;

#[cfg(feature = "fit")]
#[doc(hidden)]
pub use matching::prose::Weights;

#[cfg(not(target_family = "wasm"))]
#[doc(hidden)]
pub use distributed as stages;
pub use error::Error;
#[doc(hidden)]
pub use extract::sheet::rows_of;
#[doc(hidden)]
pub use extract::{serve_helper, serve_helper_with_pictures};
pub use hash::RollingHash;
pub use input::Input;
pub use progress::Progress;
#[doc(hidden)]
pub use progress::Supervisor;
pub use report::Report;
#[doc(hidden)]
pub use scan::text_in;
pub use scan::{Scan, read_text};
pub use settings::{Settings, Unit};
pub use unreadable::Unreadable;

/// Compares texts with each other, with the default settings. Each comes with its name.
///
/// # Errors
///
/// [`Error::NothingReadable`] if there are no texts.
pub fn scan_texts(texts: impl IntoIterator<Item = (impl Into<String>, impl Into<String>)>) -> Result<Report, Error> {
    let mut scan = Scan::new(Settings::default());
    for (name, text) in texts {
        scan = scan.input(Input::text(name, text));
    }
    scan.run()
}
