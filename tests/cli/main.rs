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
#[cfg(feature = "formats")]
mod embedded;
mod evidence;
mod exports;
mod find;
#[cfg(feature = "formats")]
mod formats;
mod languages;
mod layout;
#[cfg(feature = "formats")]
mod markup;
mod matching;
mod normalising;
mod output;
#[cfg(feature = "formats")]
mod packages;
#[cfg(feature = "formats")]
mod pdf;
#[cfg(feature = "formats")]
mod pictures;
mod promise;
mod reading;
mod readme;
mod released;
mod rewrites;
mod submissions;
mod support;
mod tables;
