//! The ways in which commands differ when they list and read files.

use crate::collection::PerKind;
use crate::input::{Role, Signature};

#[derive(Clone, Copy)]
pub(crate) struct Rules {
    /// The order in which the roles' inputs are walked.
    pub precedence: [Role; 3],
    /// Whether a file that is found under two roles belongs only to the first.
    pub one_role_per_file: bool,
    /// The kinds of earlier output that are passed over in a folder, because they quote the documents.
    pub skipped_outputs: &'static [Signature],
    /// Other kinds of earlier output. A file among the inputs may be overwritten only if it is one of these or of
    /// `skipped_outputs`.
    pub other_outputs: &'static [&'static [Signature]],
    /// Whether the files that IDEs and build tools keep in a project are left out.
    pub passes_over_project_files: bool,
    /// Whether the subjects are a repository, whose ignored files, data and licences are left out.
    pub subjects_are_repository: bool,
    /// Whether locations must be lines of the file itself, which extracting HTML would lose.
    pub keeps_source: bool,
    /// Whether each file's digest and metadata are kept, for the report's context.
    pub describes_files: bool,
    /// Whether a hand-coded web page gives its HTML source as well as its visible text.
    pub includes_html_source: bool,
    /// Whether a table that is read by row is passed on whole, in [`Extracted::sheets`](crate::extract::Extracted), and
    /// not as an item for each cell.
    pub keeps_tables_whole: bool,
    /// The most memory that the command takes for each token, besides the text and the matches.
    pub bytes_per_token: PerKind<u64>,
}

impl Rules {
    /// The default rules, for reading people's work.
    pub const PLAIN: Self = Self {
        precedence: [Role::Base, Role::Subject, Role::Source],
        one_role_per_file: true,
        skipped_outputs: &[],
        other_outputs: &[],
        passes_over_project_files: true,
        subjects_are_repository: false,
        keeps_source: false,
        describes_files: false,
        includes_html_source: true,
        keeps_tables_whole: false,
        bytes_per_token: PerKind { prose: 15, code: 140 },
    };

    /// Whether a file that starts with these bytes is something that shingler wrote.
    pub(super) fn is_earlier_output(&self, start: &[u8]) -> bool {
        let others = self.other_outputs.iter().copied().flatten();
        self.skipped_outputs.iter().chain(others).any(|signature| signature.matches(start))
    }
}
