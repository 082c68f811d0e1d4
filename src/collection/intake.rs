//! What was noticed while the files were divided among students, for the report's notices.

#[derive(Clone, Debug, Default)]
pub(crate) struct Intake {
    pub folder_layout: FolderLayout,
    pub teams: TeamSummary,
    /// Whether sources were given, and none of them could be read.
    pub has_unread_sources: bool,
    /// The same for base text.
    pub has_unread_base: bool,
}

/// Whether files that were compared one by one lie in what look like students' folders.
#[derive(Clone, Debug, Copy, Default, PartialEq)]
pub(crate) enum FolderLayout {
    #[default]
    Absent,
    /// Some folder has several files, and may be one student's.
    Possible,
    /// Each student has a folder with one file, so comparing by file gives the same pairs.
    OneFileEach,
    Clear,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct TeamSummary {
    /// How many teams have a submission.
    pub with_work: usize,
    /// Every name in the list of teams.
    pub members: Vec<String>,
    /// Those that fit no submission.
    pub unmatched: Vec<UnmatchedMember>,
}

#[derive(Clone, Debug)]
pub(crate) struct UnmatchedMember {
    pub name: String,
    /// A student who is in no team, and whose name is nearly the same.
    pub similar: Option<String>,
}
