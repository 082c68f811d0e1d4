//! Runs the scan that a job describes.

use std::collections::BTreeMap;

use shingler::report::{Aside, WidespreadText};
use shingler::{Error, Input, Progress, Report, Scan, Settings, Supervisor, Unit, Unreadable};

use crate::host;
use crate::protocol::{By, Choices, Event, Fault, File, Job, Role, Text};

/// Each stage sends about this many progress events.
const PROGRESS_EVENTS: usize = 200;

/// Returns the report and, if a list of teams was given but could not be read, the reason.
pub fn run(Job { files, texts, choices, faults }: Job) -> Result<(Report, Option<String>), Error> {
    let (mut settings, mut inputs, mut teams_problem) = (settings(choices), Vec::new(), None);
    let supervisor = PageSupervisor(faults);
    for File { name, role } in files {
        let bytes = host::receive();
        if !matches!(role, Role::Teams) {
            inputs.push((role, Input::bytes(name, bytes)));
            continue;
        }
        // The supervisor lets the page restart the scan without a list that crashes its reader.
        let entered = supervisor.enter(&name, bytes.len() as u64).map_err(|cause| format!("{name}: {cause}"));
        let text = entered.and_then(|()| {
            let text = shingler::text_in(&name, bytes, &settings);
            supervisor.leave();
            text.map_err(|error| error.to_string())
        });
        match text {
            Ok(text) => settings.teams = shingler::rows_of(&text),
            Err(problem) => teams_problem = Some(problem),
        }
    }
    let mut scan = Scan::new(settings).supervisor(&supervisor).on_progress(send_progress);
    for (role, input) in inputs {
        scan = match role {
            Role::Assignment => scan.base(input),
            Role::Sources => scan.against(input),
            _ => scan.input(input),
        };
    }
    let report = texts.into_iter().map(|Text { name, text }| Input::text(name, text)).fold(scan, Scan::base).run()?;
    Ok((report, teams_problem))
}

fn settings(choices: Choices) -> Settings {
    let mut settings = Settings::default();
    settings.by = match choices.by {
        By::Guess => None,
        By::File => Some(Unit::File),
        By::Folder => Some(Unit::Folder),
        By::Row => Some(Unit::Row),
    };
    settings.ignore.extend(choices.quotes.then_some(Aside::Quotes));
    settings.ignore.extend(choices.references.then_some(Aside::References));
    settings.verbatim = choices.verbatim;
    (settings.name_columns, settings.text_columns) = (choices.name_columns, choices.text_columns);
    settings.is_interactive = true;
    settings
}

fn send_progress(Progress { stage, done, total, .. }: Progress) {
    if done == total || done.is_multiple_of(total.div_ceil(PROGRESS_EVENTS)) {
        host::send(&Event::Progress { stage, done, total }, &[]);
    }
}

/// Tells the page which file is being read, and skips the files that the page has found faulty.
struct PageSupervisor(BTreeMap<String, Fault>);

impl Supervisor for PageSupervisor {
    fn enter(&self, path: &str, size: u64) -> Result<(), Unreadable> {
        match self.0.get(path) {
            Some(Fault::Crash) => Err(Unreadable::Damaged("its reader crashed or ran out of memory".into())),
            Some(Fault::Hang { seconds }) => {
                Err(Unreadable::Damaged(format!("reading it took over {seconds} seconds")))
            }
            Some(Fault::Locked) => Err(Unreadable::Io("the browser could not open it; choose it again".into())),
            Some(Fault::Archive) => Err(Unreadable::Unsupported(
                "a database; if it is a shingler archive, only shingler's command-line program can read it".into(),
            )),
            None => {
                host::send(&Event::Enter { path, size }, &[]);
                Ok(())
            }
        }
    }

    fn leave(&self) {
        host::send(&Event::Leave, &[]);
    }
}

/// A widespread text, taken from the file with the median amount of it. The file with the most may also hold text that
/// was copied from elsewhere.
pub fn text_of(widespread: &WidespreadText, report: &Report) -> Text {
    let mut files: Vec<(&str, String)> = Vec::new();
    for places in widespread.locations.chunk_by(|a, b| a.path == b.path) {
        let parts: Vec<&str> = places.iter().map(|place| report.text_at(place)).collect();
        files.push((&places[0].path, parts.join("\n\n")));
    }
    files.sort_by_key(|(_, text)| text.len());
    let (path, text) = files.get(files.len() / 2).cloned().unwrap_or_default();
    // A notebook's text is no longer a notebook.
    let extension = path.rsplit_once('.').map_or("txt", |(_, extension)| extension).replace("ipynb", "py");
    Text { name: format!("widespread text.{extension}"), text }
}
