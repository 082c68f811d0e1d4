//! How a check loads a repository, and the files and lines that it leaves out.

use super::{generated, listings, markers, output};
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
    describes_files: false,
    includes_html_source: true,
    keeps_tables_whole: false,
    bytes_per_token: PerKind { prose: 20, code: 32 },
};

const DOCUMENT_EXTENSIONS: [&str; 9] = ["doc", "docx", "md", "odt", "pdf", "pptx", "rtf", "tex", "txt"];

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
    let source = extracted.source.as_ref().unwrap_or(&extracted.text);
    if role == Role::Subject && generated::is_generated(path, source) {
        return Vec::new();
    }
    let ignored = if role == Role::Subject { markers::ignored_lines(source) } else { Vec::new() };
    let listings = listings::document(path, choice, &extracted, interner);
    // The code also stays in the page's own document, because old baselines hold hashes of the page with its code in it.
    let whole = Extracted { is_well_formed: role == Role::Subject, embedded: Vec::new(), ..extracted };
    let mut documents = collection::documents(path, choice, whole, interner);
    documents.extend(listings);
    if !ignored.is_empty() {
        documents.iter_mut().for_each(|document| remove_lines(document, &ignored));
    }
    documents
}

/// Tokenizes earlier versions of files, as they would have been checked. One that cannot be read has no documents.
#[cfg(feature = "cli")]
pub(super) fn read_earlier(
    files: Vec<(std::path::PathBuf, Vec<u8>)>,
    settings: &Settings,
) -> (Vec<Document>, crate::token::Vocabulary) {
    use rayon::prelude::*;

    // The check has used these settings already, so they are valid.
    let mut extractor = crate::extract::Extractor::new(settings).unwrap_or_default();
    (extractor.keeps_source, extractor.includes_html_source) = (RULES.keeps_source, RULES.includes_html_source);
    let (choice, interner) = (Choice::new(settings.language.as_deref()).unwrap_or(Choice::Guess), Interner::new());
    let read = |(path, bytes): (std::path::PathBuf, Vec<u8>)| {
        let path = crate::input::display_name(&path);
        let extracted = extractor.extract(&path, bytes, &Observer::default());
        extracted.map_or_else(|_| Vec::new(), |text| documents(Role::Subject, &path, choice, text, &interner))
    };
    let documents = files.into_par_iter().flat_map_iter(read).collect();
    (documents, interner.vocabulary())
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
        // Most files in Git LFS are pictures or data.
        Err(ref cause) if *cause == Unreadable::lfs_pointer() => {
            !DOCUMENT_EXTENSIONS.contains(&&*extension(&item.path))
        }
        Err(Unreadable::Unsupported(_)) => matches!(&*extension(&item.path), "heic" | "avif"),
        _ => false,
    }
}
