//! Tests of behaviour, through the binary and the public API. They are one program so that they
//! link once.

mod anonymizing;
mod archive;
mod aside;
mod attention;
mod authors;
mod bytes;
mod changes;
mod check;
mod code;
mod collections;
mod dedup;
mod edited;
#[cfg(feature = "formats")]
mod embedded;
mod evidence;
mod exports;
#[cfg(feature = "formats")]
mod file_context;
mod find;
#[cfg(feature = "formats")]
mod formats;
mod intake;
#[cfg(all(unix, feature = "formats"))]
mod interruption;
mod languages;
mod layout;
#[cfg(feature = "formats")]
mod mail;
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
mod scale;
mod submissions;
mod support;
mod tables;
