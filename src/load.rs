//! Runs the inputs through walking, extraction and tokenizing, into a collection.

use std::io::Read;
use std::path::{Path, PathBuf};

use file_id::{FileId, get_file_id};
use rayon::prelude::*;

use crate::align::Aligner;
use crate::aside::{self, Base};
use crate::collection::{Collection, Document, Submission};
use crate::extract::Extractor;
use crate::input::{self, Found, PathFilter, Role, Walker, display_name};
use crate::report::{self, FlagKind, Omissions};
use crate::scan::Observer;
use crate::token::disguise::{self, Disguises};
use crate::token::{self, Interner};
use crate::{Error, Input, RollingHash, Settings, Unreadable};

/// What a scan was asked to read.
#[derive(Default)]
pub(crate) struct Inputs {
    pub roots: Vec<(Role, Input)>,
    pub outputs: Vec<PathBuf>,
    /// Whether all subjects are one submission, and all sources another.
    pub is_pair: bool,
}

/// A document that has been found but not read.
struct Pending {
    role: Role,
    name: String,
    content: Content,
}

enum Content {
    File(PathBuf),
    Text(String),
}

pub(crate) fn collection(
    inputs: Inputs,
    settings: &Settings,
    observer: &Observer,
) -> Result<(Collection, Omissions), Error> {
    let extractor = Extractor::new(settings)?;
    let places = [Role::Subject, Role::Source, Role::Base].map(|role| (role, inputs.describe(role)));
    let is_pair = inputs.is_pair;
    let (pending, Walker { mut omissions, met_again, .. }) = inputs.find(settings)?;

    let interner = Interner::new(pending.len());
    let tick = observer.stage("reading", pending.len());
    let read = |Pending { role, name, content }| {
        let document = read(&name, content, &extractor, &interner);
        tick();
        (role, name, document)
    };
    let results: Vec<_> = pending.into_par_iter().map(read).collect();
    let vocabulary = interner.finish();

    let (mut results, bases): (Vec<_>, Vec<_>) = results.into_iter().partition(|(role, ..)| *role != Role::Base);
    let bases: Vec<_> = bases
        .into_iter()
        .filter_map(|(_, name, result)| result.map_err(|cause| omissions.skip(name, &cause)).ok())
        .collect();
    let readable: Vec<Role> = results.iter().filter(|(.., result)| result.is_ok()).map(|(role, ..)| *role).collect();
    let aligner = Aligner::new(&vocabulary, RollingHash::default(), Base::MIN_MATCH, false);
    let base = Base::new(&aligner, &bases);
    results.par_iter_mut().for_each(|(role, _, result)| {
        let Ok(document) = result else { return };
        // Dialogue in a novel is no less the novel's text for standing in quotation marks.
        aside::apply(document, &base, if *role == Role::Subject || is_pair { &settings.ignore } else { &[] });
        if let Err(cause) = check_length(document, settings) {
            *result = Err(cause);
        }
    });
    drop(base);

    let (mut documents, mut submissions) = (Vec::new(), Vec::<Submission>::new());
    for (role, name, result) in results {
        match result {
            Err(cause) => omissions.skip(name, &cause),
            Ok(document) => {
                let next = documents.len();
                match submissions.last_mut() {
                    Some(last) if is_pair && last.role == role => last.documents.end += 1,
                    _ => {
                        let name = places
                            .iter()
                            .find(|place| is_pair && place.0 == role)
                            .map_or(name, |place| place.1.clone());
                        submissions.push(Submission { name, role, documents: next..next + 1 });
                    }
                }
                documents.push(Document { submission: submissions.len() - 1, ..document });
            }
        }
    }
    for (role, place) in places {
        let is_present = match role {
            Role::Base => !bases.is_empty(),
            // Sources that are all subjects too have been read as subjects.
            Role::Source if met_again && !is_pair => true,
            _ => readable.contains(&role),
        };
        if !is_present && (role == Role::Subject || !place.is_empty()) {
            return Err(Error::NothingReadable { place, skipped: omissions.skipped() });
        }
    }
    if u32::try_from(documents.iter().map(|document| document.tokens.len()).sum::<usize>()).is_err() {
        return Err(Error::TooLarge(format!("the limit is {} tokens", u32::MAX)));
    }
    Ok((Collection { documents, submissions, vocabulary }, omissions))
}

fn read(name: &str, content: Content, extractor: &Extractor, interner: &Interner) -> Result<Document, Unreadable> {
    let text = match content {
        Content::File(path) => extractor.extract(name, input::read_file(&path)?)?,
        Content::Text(text) => input::check_size(text.len() as u64).map(|()| text)?,
    };
    let tokens = token::tokenize(&text, interner);
    let Disguises { look_alikes, invisible } = disguise::find(&text);
    let mut flags = vec![(FlagKind::LookAlikeLetters, look_alikes), (FlagKind::InvisibleCharacters, invisible)];
    flags.retain(|(_, places)| !places.is_empty());
    Ok(Document { path: name.into(), text, tokens, set_aside: Vec::new(), flags, submission: 0 })
}

fn check_length(document: &Document, settings: &Settings) -> Result<(), Unreadable> {
    let (tokens, needed) = (token::words(&document.tokens.ids), settings.min_match);
    if tokens < needed {
        Err(Unreadable::TooShort { tokens, needed, set_aside: !document.set_aside.is_empty() })
    } else {
        Ok(())
    }
}

impl Inputs {
    /// The inputs of one role, for messages.
    fn describe(&self, role: Role) -> String {
        let names = self.roots.iter().filter(|root| root.0 == role).map(|(_, input)| match input {
            Input::Path(path) => display_name(path),
            Input::Text { name, .. } => name.clone(),
        });
        names.collect::<Vec<_>>().join(", ")
    }

    fn find(self, settings: &Settings) -> Result<(Vec<Pending>, Walker), Error> {
        let (filter, everything) = (PathFilter::new(settings)?, PathFilter::default());
        let outputs: Vec<FileId> = self.outputs.iter().filter_map(|path| get_file_id(path).ok()).collect();
        let (mut walker, mut pending, mut paths) = (Walker::default(), Vec::new(), Vec::new());
        for (role, input) in self.roots {
            match input {
                Input::Path(path) => paths.push((role, path)),
                Input::Text { name, text } => pending.push(Pending { role, name, content: Content::Text(text) }),
            }
        }
        for role in [Role::Base, Role::Subject, Role::Source] {
            let roots: Vec<_> = paths.iter().filter(|path| path.0 == role).map(|path| path.1.clone()).collect();
            if self.is_pair {
                walker.forget();
            }
            for Found { path, name, relative, id } in
                walker.walk(&roots, if role == Role::Base { &everything } else { &filter })?
            {
                if !outputs.contains(&id) {
                    pending.push(Pending { role, name, content: Content::File(path) });
                } else if relative.is_empty() || !is_replaceable(&path) {
                    return Err(Error::OutputIsInput { path: name });
                }
            }
        }
        pending.sort_by(|a, b| (a.role, &a.name).cmp(&(b.role, &b.name)));
        Ok((pending, walker))
    }
}

/// Whether a file is an earlier report, or empty.
fn is_replaceable(path: &Path) -> bool {
    let mut start = Vec::new();
    path.is_file()
        && std::fs::File::open(path).and_then(|file| file.take(256).read_to_end(&mut start)).is_ok()
        && (start.is_empty() || report::is_report(&start))
}

/// The text that shingler reads in a file: what a report's locations count characters in.
///
/// # Errors
///
/// The file is missing or gives no text, or `settings.encoding` is unknown.
pub fn read_text(path: impl AsRef<Path>, settings: &Settings) -> Result<String, Error> {
    let path = path.as_ref();
    let extractor = Extractor::new(settings)?;
    path.metadata().map_err(|source| Error::Path { path: display_name(path), source })?;
    let text = input::read_file(path).and_then(|bytes| extractor.extract(&display_name(path), bytes));
    text.map_err(|cause| Error::Unreadable { path: display_name(path), cause })
}
