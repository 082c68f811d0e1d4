//! Tests of behaviour, through the binary and the public API. They are one program so that they
//! link once.

mod archive;
mod aside;
mod attention;
mod authors;
mod bytes;
mod check;
mod code;
mod edited;
mod exports;
mod find;
#[cfg(feature = "formats")]
mod formats;
mod layout;
mod matching;
mod normalising;
mod output;
mod promise;
mod reading;
mod readme;
mod released;
mod rewrites;
mod submissions;
mod support;
mod tables;
