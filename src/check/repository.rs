//! How a check loads a repository, and the files and lines that it leaves out.

use super::{generated, markers, output};
use crate::archive::sources;
use crate::collection::{self, Collection, Document, PerKind};
use crate::extract::Extracted;
use crate::input::{Omissions, Role, extension};
use crate::load::Loader;
use crate::progress::Observer;
use crate::read::{Inputs, Item, Rules};
use crate::token::Interner;
use crate::token::code::Choice;
use crate::util::lines;
use crate::util::ranges::Span;
use crate::{Error, Settings, Unreadable, report};

const RULES: Rules = Rules {
    // Sources that lie inside a repository are still sources.
    precedence: [Role::Base, Role::Source, Role::Subject],
    one_role_per_file: true,
    skipped_outputs: output::QUOTING_SIGNATURES,
    other_outputs: &[output::OTHER_SIGNATURES, report::SIGNATURES],
    passes_over_project_files: false,
    subjects_are_repository: true,
    keeps_source: true,
    bytes_per_token: PerKind { prose: 20, code: 32 },
};

/// Every file is a submission by itself, so no owners are assigned.
pub(super) fn load(mut inputs: Inputs, settings: &Settings, renamed: bool) -> Result<(Collection, Omissions), Error> {
    // Looking for renamed repeats takes as much memory as a scan does.
    let rules = if renamed { Rules { bytes_per_token: Rules::PLAIN.bytes_per_token, ..RULES } } else { RULES };
    let archives = sources::take_archives(&mut inputs)?;
    sources::read_paths_into_archives(&mut inputs)?;
    let mut loader = Loader::read(inputs, &rules, settings, &Observer::default(), documents)?;
    sources::add_matching(&archives, &mut loader)?;
    let mut loaded = loader.set_aside(&[Role::Subject]);
    loaded.items.retain(|item| !has_nothing_to_check(item));
    let (collection, omissions) = loaded.into_collection()?;
    Ok((Collection { compares_subjects: false, ..collection }, omissions))
}

/// Tokenizes a file. If it is one to be checked, it is left out when generated, and its ignored lines are removed.
fn documents(role: Role, path: &str, choice: Choice, extracted: Extracted, interner: &Interner) -> Vec<Document> {
    if role != Role::Subject {
        return collection::documents(path, choice, extracted, interner);
    }
    let source = extracted.source.as_ref().unwrap_or(&extracted.text);
    if generated::is_generated(path, source) {
        return Vec::new();
    }
    let ignored = markers::ignored_lines(source);
    let mut documents = collection::documents(path, choice, extracted, interner);
    if !ignored.is_empty() {
        documents.iter_mut().for_each(|document| remove_lines(document, &ignored));
    }
    documents
}

fn remove_lines(document: &mut Document, ignored: &[Span]) {
    let starts: Vec<_> = lines::spans(&document.text).map(|line| line.start as u32).collect();
    let start_of = |line: u32| starts.get(line as usize).copied().unwrap_or(u32::MAX);
    let bytes = ignored.iter().map(|lines| start_of(lines.start)..start_of(lines.end));
    document.ignored = bytes.clone().collect();
    document.remove_bytes(bytes);
}

/// Pictures, and files too short to repeat anything, are not reported as skipped.
fn has_nothing_to_check(item: &Item<Document>) -> bool {
    match item.content {
        Err(Unreadable::Binary | Unreadable::Picture | Unreadable::OnlyPictures) => true,
        Err(Unreadable::Empty | Unreadable::TooShort { .. }) => true,
        Err(Unreadable::Unsupported(_)) => matches!(&*extension(&item.path), "heic" | "avif"),
        _ => false,
    }
}
