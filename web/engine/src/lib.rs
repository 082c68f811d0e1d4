//! shingler as the WebAssembly module of its web page. `web/page/worker.js` is its other half.

mod host;
mod protocol;
mod scan;

use std::borrow::Cow;
use std::cell::RefCell;
use std::io;

use shingler::report::{Format, Key};
use shingler::{Error, Report};

use protocol::{Event, Job, Output, Request};

thread_local! {
    /// The report of the last scan, which is kept so that it can be saved in any format.
    static REPORT: RefCell<Option<Report>> = const { RefCell::new(None) };
}

/// Answers the request that is waiting.
// SAFETY: nothing else in the module has this name.
#[unsafe(no_mangle)]
pub extern "C" fn answer() {
    let answered =
        serde_json::from_slice(&host::receive()).map_err(io::Error::from).and_then(|request| match request {
            Request::Scan(job) => scan(job),
            Request::Save { format, anonymize } => REPORT.with_borrow(|report| {
                save(report.as_ref().ok_or_else(|| io::Error::other("there is no report to save"))?, format, anonymize)
            }),
        });
    if let Err(error) = answered {
        host::send(&Event::Failure { message: error.to_string() }, &[]);
    }
}

fn scan(job: Job) -> io::Result<()> {
    match scan::run(job) {
        Ok((report, teams_problem)) => {
            let widespread = report.widespread.iter().map(|text| scan::text_of(text, &report)).collect();
            let mut page = Vec::new();
            report.write(Format::Html, &mut page)?;
            host::send(&Event::Report { widespread, teams_problem }, &page);
            REPORT.set(Some(report));
        }
        Err(Error::NothingReadable { place, skipped, .. }) => {
            host::send(&Event::Unreadable { place: &place, skipped: &skipped }, &[]);
        }
        Err(Error::TooLarge { .. }) => host::send(&Event::Large, &[]),
        Err(error) => return Err(io::Error::other(error.to_string())),
    }
    Ok(())
}

fn save(report: &Report, output: Output, anonymize: bool) -> io::Result<()> {
    let mut report = Cow::Borrowed(report);
    let key = if anonymize { report.to_mut().anonymize() } else { Key::default() };
    let mut file = Vec::new();
    match output {
        Output::Html => report.write(Format::Html, &mut file),
        Output::Csv => report.write(Format::Csv, &mut file),
        Output::Json => report.write(Format::Json, &mut file),
        Output::Key => key.write(&mut file),
    }?;
    host::send(&Event::Saved, &file);
    Ok(())
}
