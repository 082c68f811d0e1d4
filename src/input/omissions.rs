//! The files that a report does not cover, and why.

use std::collections::BTreeMap;

use serde::Serialize;

use crate::unreadable::{Skipped, Unreadable};

/// The files and folders that were not wanted, for one reason.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct PassedOver {
    /// Why they were not wanted.
    pub reason: PassReason,
    /// How many there were. A folder counts once.
    pub count: usize,
    /// Their paths, if they were generated, base text, too short or without answers, which a reader may want to check.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub paths: Vec<String>,
}

/// Why a file or folder was not wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum PassReason {
    /// It is hidden, or was left by the system or an editor.
    Hidden,
    /// The `include` or `exclude` setting rules it out or, in a check, a `.gitignore`.
    Excluded,
    /// It is a course site's own record, such as a receipt.
    CourseSite,
    /// It is a dependency, build output, an IDE's or build tool's file, a minified script or an earlier report.
    Generated,
    /// It is all base text, as an untouched starter file is.
    Base,
    /// It is an answer in a table, and too short to judge.
    TooShort,
    /// It is a sheet without answers, such as one of marks, in a workbook whose other sheets have some.
    NoAnswers,
}

impl PassReason {
    pub(crate) fn describe(self) -> &'static str {
        match self {
            Self::Hidden => "hidden or system",
            Self::Excluded => "excluded",
            Self::Generated => "generated or third-party",
            Self::Base => "unchanged from the --base files",
            Self::CourseSite => "from the course site",
            Self::TooShort => "too short to judge",
            Self::NoAnswers => "without answers",
        }
    }
}

/// Collects omissions while the inputs are read.
#[derive(Default)]
pub(crate) struct Omissions {
    skipped: BTreeMap<String, Skipped>,
    passed_over: BTreeMap<String, PassReason>,
}

impl Omissions {
    pub fn skip(&mut self, path: String, cause: &Unreadable) {
        self.skipped.insert(path.clone(), Skipped::new(path, cause));
    }

    /// Skips a file that is a submission by itself.
    pub fn skip_submission(&mut self, path: String, cause: &Unreadable) {
        self.skipped.insert(path.clone(), Skipped { is_submission: true, ..Skipped::new(path, cause) });
    }

    pub fn pass_over(&mut self, reason: PassReason, path: String) {
        self.passed_over.insert(path, reason);
    }

    /// The paths that were passed over but could be all that some student submitted.
    pub fn possible_work(&self) -> impl Iterator<Item = &str> {
        let is_work = |(path, reason): &(&String, &PassReason)| match reason {
            // A user who excludes a whole folder does not want it reported as an empty submission.
            PassReason::Excluded => !super::extension(path).is_empty(),
            PassReason::Hidden => {
                !super::file_name(path).starts_with(['~', '_']) && !super::file_name(path).starts_with("._")
            }
            _ => true,
        };
        self.passed_over.iter().filter(is_work).map(|(path, _)| path.as_str())
    }

    pub fn skipped(&self) -> Vec<Skipped> {
        self.skipped.values().cloned().collect()
    }

    pub fn passed_over(&self) -> Vec<PassedOver> {
        let mut lists: BTreeMap<PassReason, PassedOver> = BTreeMap::new();
        for (path, &reason) in &self.passed_over {
            let list = lists.entry(reason).or_insert(PassedOver { reason, count: 0, paths: Vec::new() });
            list.count += 1;
            if matches!(reason, PassReason::Generated | PassReason::Base | PassReason::TooShort | PassReason::NoAnswers)
            {
                list.paths.push(path.clone());
            }
        }
        lists.into_values().collect()
    }
}
