//! The requests that the page sends, and the events that it receives. `web/page/protocol.js` has the same types.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use shingler::report::Skipped;

#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Request {
    /// This is followed by one message for each file, with its bytes.
    Scan(Job),
    Save {
        format: Output,
        anonymize: bool,
    },
}

#[derive(Deserialize)]
pub struct Job {
    pub files: Vec<File>,
    /// Texts to take as the assignment.
    pub texts: Vec<Text>,
    pub choices: Choices,
    /// The files to skip, by path, each with the reason.
    pub faults: BTreeMap<String, Fault>,
}

#[derive(Deserialize)]
pub struct File {
    pub name: String,
    pub role: Role,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Role {
    Submissions,
    Assignment,
    Sources,
    Teams,
}

#[derive(Serialize, Deserialize)]
pub struct Text {
    /// A file's name, which says what language the text is in.
    pub name: String,
    pub text: String,
}

#[derive(Deserialize)]
pub struct Choices {
    pub by: By,
    /// Empty for a guess.
    pub name_columns: Vec<String>,
    pub text_columns: Vec<String>,
    pub quotes: bool,
    pub references: bool,
    pub verbatim: bool,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum By {
    Guess,
    File,
    Folder,
    Row,
}

#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Fault {
    Crash,
    Hang {
        seconds: u32,
    },
    /// The browser could not read the file.
    Locked,
    /// The file is an SQLite database, which the page cannot open.
    Archive,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Output {
    Html,
    Csv,
    Json,
    Key,
}

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Event<'a> {
    /// A file is about to be read. If the engine crashes or hangs before `Leave`, the page blames this file.
    Enter {
        path: &'a str,
        size: u64,
    },
    Leave,
    Progress {
        stage: &'a str,
        done: usize,
        total: usize,
    },
    /// The HTML report is sent as the bytes of this event.
    Report {
        widespread: Vec<Text>,
        /// Why the list of teams was not used, if it was not.
        teams_problem: Option<String>,
    },
    /// The saved file is sent as the bytes of this event.
    Saved,
    Unreadable {
        place: &'a str,
        skipped: &'a [Skipped],
    },
    /// The files hold more text than there is memory for.
    Large,
    Failure {
        message: String,
    },
}
