//! The inputs of a job, and how they are expanded into a list of files.

use std::path::PathBuf;
use std::sync::Arc;

use file_id::FileId;

use super::file::FileReader;
use super::listing::FileListing;
use super::rules::Rules;
use super::table::ChosenColumns;
use crate::extract::{Extracted, Extractor};
use crate::input::{
    self, FoundFile, IgnoreRules, Origin, PassReason, PathFilter, Role, Storage, Tracked, TrackedFiles, Walker, bundle,
};
use crate::{Error, Input, Settings, Unit};

/// For each role, the names of its inputs as messages show them.
pub(crate) type InputNames = [(Role, String); 3];

#[derive(Default)]
pub(crate) struct Inputs {
    pub roots: Vec<(Role, Input)>,
    /// Named inputs whose text has been extracted already: the documents that are stored in an archive.
    pub extracted: Vec<(Role, String, Extracted)>,
    /// The files that the caller will write.
    pub outputs: Vec<PathBuf>,
    /// In a check, the files that git lists for the repository.
    pub tracked_files: Option<Arc<TrackedFiles>>,
}

impl Inputs {
    /// The inputs of one role, for messages.
    pub fn describe(&self, wanted: Role) -> String {
        let roots = self.roots.iter().map(|(role, input)| (*role, input.name()));
        let all = roots.chain(self.extracted.iter().map(|(role, name, _)| (*role, name.clone())));
        all.filter(|(role, _)| *role == wanted).map(|(_, name)| name).collect::<Vec<_>>().join(", ")
    }

    pub fn arguments(&self) -> InputNames {
        [Role::Subject, Role::Source, Role::Base].map(|role| (role, self.describe(role)))
    }

    /// The identities of the outputs that exist already.
    pub fn existing_outputs(&self) -> Vec<FileId> {
        self.outputs.iter().filter_map(|path| input::identify(path).ok()).map(|(id, _)| id).collect()
    }

    pub fn list(mut self, rules: &Rules, settings: &Settings) -> Result<FileListing, Error> {
        let (mut filter, mut extractor) = (PathFilter::new(settings)?, Extractor::new(settings)?);
        filter.passes_over_project_files = rules.passes_over_project_files;
        filter.tracked = self.tracked_files.clone().map_or(Tracked::Nothing, Tracked::Listed);
        extractor.keeps_source = rules.keeps_source;
        extractor.wants_metadata = rules.describes_files;
        extractor.includes_html_source = rules.includes_html_source;
        let outputs = self.existing_outputs();
        let (mut walker, mut files, mut texts) = (Walker::default(), Vec::new(), self.extracted);
        for role in rules.precedence {
            let (mut on_disk, mut in_memory) = (Vec::new(), Vec::new());
            for (_, Input(origin)) in self.roots.extract_if(.., |(other, _)| *other == role) {
                match origin {
                    Origin::Path(path) => on_disk.push(path),
                    Origin::Bytes { name, bytes } => in_memory.push((name, bytes)),
                    Origin::Text { name, text } => texts.push((role, name, text.into())),
                }
            }
            if !rules.one_role_per_file {
                walker.forget();
            }
            let is_repository = rules.subjects_are_repository && role == Role::Subject;
            let ignore_rules = || IgnoreRules::new(self.tracked_files.clone());
            (walker.ignore_rules, walker.found_duplicate) = (is_repository.then(ignore_rules), false);
            let mut found = walker.walk(&on_disk, filter.for_role(role))?;
            found.extend(walker.walk_memory(in_memory, filter.for_role(role)));
            for file in found {
                if matches!(&file.storage, Storage::Disk { id, .. } if outputs.contains(id)) {
                    require_replaceable(file, rules)?;
                } else if is_repository && !file.is_argument() && input::is_data_or_licence(&file.name) {
                    walker.omissions.pass_over(PassReason::Generated, file.name);
                } else {
                    files.push((role, file));
                }
            }
        }
        let sources_come_last = rules.precedence.last() == Some(&Role::Source);
        Ok(FileListing {
            files,
            texts,
            reader: FileReader {
                filter,
                extractor,
                skipped_outputs: rules.skipped_outputs,
                keeps_tables_whole: rules.keeps_tables_whole,
                by_row: (settings.by == Some(Unit::Row)).then(|| ChosenColumns::new(settings)),
            },
            sources_overlap: rules.one_role_per_file && sources_come_last && walker.found_duplicate,
            omissions: walker.omissions,
        })
    }
}

/// Fails unless an output file that was found among the inputs may be overwritten. It must have been found in a folder,
/// and be either empty or an earlier output.
fn require_replaceable(file: FoundFile, rules: &Rules) -> Result<(), Error> {
    let start = || bundle::read_start(&mut file.open().ok()?).ok();
    let is_regular = file.size.is_some();
    if !file.is_argument()
        && is_regular
        && start().is_some_and(|start| start.is_empty() || rules.is_earlier_output(&start))
    {
        return Ok(());
    }
    Err(Error::OutputIsInput { path: file.name })
}
