//! Runs the inputs through reading, tokenizing and setting aside, into a collection.

mod archived;
mod document;
mod memory;
mod read;

use std::collections::{BTreeMap, BTreeSet};

use rayon::prelude::*;

pub(crate) use document::documents;
pub use read::read_text;
pub(crate) use read::{Inputs, Item, Listing};

use crate::align::Aligner;
use crate::aside::{self, Base};
use crate::collection::{Collection, Document, Sighting, Submission};
use crate::input::submission::{self, Grouping, Owner};
use crate::input::{Role, export};
use crate::report::{Aside, FlagKind, Omissions, PassReason};
use crate::scan::Observer;
use crate::token::code::Choice;
use crate::token::{self, Interner, Vocabulary};
use crate::{Error, RollingHash, Settings, Unreadable};

pub(crate) fn collection(
    mut inputs: Inputs,
    settings: &Settings,
    observer: &Observer,
) -> Result<(Collection, Omissions), Error> {
    let archives = archived::open(&mut inputs)?;
    let places = [Role::Subject, Role::Source, Role::Base].map(|role| (role, inputs.describe(role)));
    let Inputs { is_pair, is_repository, .. } = inputs;
    let choice = Choice::new(settings.language.as_deref())?;
    let mut listing = inputs.list(settings)?;
    memory::check(&listing.files)?;
    let interner = Interner::default();
    let files = listing.read(observer, |role, path, extracted| {
        let documents =
            if is_repository && role == Role::Subject { document::of_repository } else { document::documents };
        Ok(documents(path, choice, extracted, &interner))
    });
    let mut omissions = listing.omissions;
    let mut items = Vec::new();
    for Item { role, path, root, is_in_bundle, content } in files {
        match content {
            Ok(documents)
                if documents.is_empty() || root < path.len() && documents.iter().any(document::is_minified) =>
            {
                omissions.pass_over(PassReason::Generated, path)
            }
            Ok(documents) => items.extend(documents.into_iter().map(|document| Item {
                role,
                path: path.clone(),
                root,
                is_in_bundle,
                content: Ok(document),
            })),
            Err(cause) => items.push(Item { role, path, root, is_in_bundle, content: Err(cause) }),
        }
    }

    if matches!(choice, Choice::Guess) && !is_repository {
        document::reread_code_saved_as_text(&mut items, &interner);
    }
    add_students_passed_over(&mut items, &omissions);

    for (role, place) in &places {
        let is_needed =
            *role == Role::Subject || !(place.is_empty() || *role == Role::Source && listing.sources_overlap);
        if is_needed && !items.iter().any(|item| item.role == *role && item.content.is_ok()) {
            items
                .iter()
                .filter_map(|item| Some((item, item.content.as_ref().err()?)))
                .for_each(|(item, cause)| omissions.skip(item.path.clone(), cause));
            return Err(Error::NothingReadable { place: place.clone(), skipped: omissions.skipped() });
        }
    }
    let bases = items.split_off(items.partition_point(|item| item.role != Role::Base));
    let bases: Vec<_> = bases
        .into_iter()
        .filter_map(|item| item.content.map_err(|cause| omissions.skip(item.path, &cause)).ok())
        .collect();

    let mut grouping = submission::group(
        &items.iter().map(|item| item.member(|document| &document.text)).collect::<Vec<_>>(),
        settings.by,
    );
    if is_pair {
        let whole = |item: &Item<_>| {
            places
                .iter()
                .find(|place| place.0 == item.role && place.1 != item.path)
                .map(|place| Owner { name: place.1.clone(), identity: None })
        };
        (grouping.owners, grouping.exports) = (items.iter().map(whole).collect(), Vec::new());
    }
    let (fetched, unread_archived) = archived::fetch(&archives, &items, &interner, choice, settings)?;
    for (item, owner) in fetched {
        items.push(item);
        grouping.owners.push(owner);
    }
    let vocabulary = interner.vocabulary();
    drop(interner);
    set_aside(&mut items, &bases, &vocabulary, settings, is_pair);
    if is_repository {
        // Pictures, and files too short to repeat anything, are no gap in a check.
        let is_harmless = |item: &Item<_>| {
            matches!(item.content, Err(Unreadable::Binary | Unreadable::Empty | Unreadable::TooShort { .. }))
        };
        grouping.paperwork.clear();
        (items, grouping.owners) =
            items.into_iter().zip(grouping.owners).filter(|(item, _)| !is_harmless(item)).unzip();
    }
    let collection = Collection { unread_archived, ..assemble(items, grouping, vocabulary, &mut omissions) };
    if u32::try_from(collection.documents.iter().map(|document| document.tokens.len()).sum::<usize>()).is_err() {
        return Err(Error::TooLarge(format!("the limit is {} tokens", u32::MAX)));
    }
    Ok((collection, omissions))
}

/// Stands in for each student's folder that has only files which were passed over.
fn add_students_passed_over(items: &mut Vec<Item<Document>>, omissions: &Omissions) {
    for folder in omissions.passed_over_paths().filter_map(submission::student_folder).collect::<BTreeSet<_>>() {
        if !items.iter().any(|item| item.path.strip_prefix(folder).is_some_and(|rest| rest.starts_with('/'))) {
            let at = items.partition_point(|item| (item.role, item.path.as_str()) < (Role::Subject, folder));
            items.insert(
                at,
                Item {
                    role: Role::Subject,
                    path: folder.into(),
                    root: 0,
                    is_in_bundle: false,
                    content: Err(Unreadable::AllPassedOver),
                },
            );
        }
    }
}

/// Takes out of each document what does not count, and refuses those that are then too short.
fn set_aside(
    items: &mut [Item<Document>],
    bases: &[Document],
    vocabulary: &Vocabulary,
    settings: &Settings,
    is_pair: bool,
) {
    let aligners =
        Base::MIN_MATCHES.map(|min_match| Aligner::new(vocabulary, RollingHash::default(), min_match, false));
    let base = Base::new(&aligners, bases);
    items.par_iter_mut().for_each(|item| {
        let Ok(document) = &mut item.content else { return };
        if let Some(answer) = export::is_record(&item.path).then(|| export::receipt_answer(&document.text)).flatten() {
            let answer = document.tokens.within(&(answer.start as u32..answer.end as u32));
            let wording = [0..answer.start, answer.end..document.tokens.len() as u32].into_iter().collect();
            aside::remove(document, Aside::Base, &wording);
        }
        // Dialogue in a novel is no less the novel's text for standing in quotation marks.
        aside::apply(
            document,
            &base,
            if (item.role == Role::Subject || is_pair) && !document.is_code() { &settings.ignore } else { &[] },
        );
        let (tokens, needed) = (token::words(&document.tokens.ids), settings.min_match);
        if tokens < needed && document.flags.iter().any(|flag| flag.kind == FlagKind::HiddenText) {
            item.content = Err(Unreadable::AllHidden);
        } else if tokens < needed {
            item.content = Err(Unreadable::TooShort { tokens, needed, set_aside: !document.set_aside.is_empty() });
        }
    });
}

fn assemble(
    items: Vec<Item<Document>>,
    grouping: Grouping,
    vocabulary: Vocabulary,
    omissions: &mut Omissions,
) -> Collection {
    let mut order = BTreeMap::new();
    let mut groups: Vec<(Submission, Vec<Document>)> = Vec::new();
    // A notebook's prose and code are one file, which is read if either is.
    let is_same_file = |a: usize, b: usize| {
        items.get(b).is_some_and(|other| (other.role, &other.path) == (items[a].role, &items[a].path))
    };
    let twins: Vec<_> = (0..items.len())
        .map(|at| {
            [at.wrapping_sub(1), at + 1]
                .into_iter()
                .find(|&twin| is_same_file(at, twin))
                .map(|twin| (twin < at, items[twin].content.is_ok()))
        })
        .collect();
    for (number, (item, owner)) in items.into_iter().zip(grouping.owners).enumerate() {
        let is_paperwork = grouping.paperwork.contains(&number);
        let group =
            owner.as_ref().map_or(groups.len() - usize::from(matches!(twins[number], Some((true, _)))), |owner| {
                *order.entry((item.role, owner.clone())).or_insert(groups.len())
            });
        if group == groups.len() {
            let is_grouped = owner.is_some();
            let Owner { name, identity } = owner.unwrap_or_else(|| Owner { name: item.path.clone(), identity: None });
            groups.push((
                Submission { name, identity, is_grouped, role: item.role, documents: 0..0, unread: Vec::new() },
                Vec::new(),
            ));
        }
        match item.content {
            _ if is_paperwork => omissions.pass_over(PassReason::CourseSite, item.path),
            Ok(document) => groups[group].1.push(document),
            Err(_) if matches!(twins[number], Some((true, _) | (_, true))) => {}
            Err(cause) => {
                groups[group].0.unread.push(item.path.clone());
                omissions.skip(item.path, &cause);
            }
        }
    }
    groups.sort_by(|(a, _), (b, _)| (a.role, &a.name).cmp(&(b.role, &b.name)));
    groups
        .par_iter_mut()
        .filter(|(_, documents)| documents.len() > 1)
        .for_each(|(_, documents)| aside::remove_repeats(documents));
    groups.iter_mut().for_each(|(_, documents)| flag_short_program(documents));

    let mut collection = Collection {
        documents: Vec::new(),
        submissions: Vec::new(),
        empty: Vec::new(),
        exports: grouping.exports,
        subjects_are_rivals: true,
        unread_archived: 0,
        vocabulary,
    };
    for (mut submission, documents) in groups {
        if documents.is_empty() {
            collection.empty.extend(submission.is_grouped.then_some(submission));
            continue;
        }
        submission.documents = collection.documents.len()..collection.documents.len() + documents.len();
        collection.documents.extend(
            documents.into_iter().map(|document| Document { submission: collection.submissions.len(), ..document }),
        );
        collection.submissions.push(submission);
    }
    collection
}

/// Honest people write a very short program alike.
fn flag_short_program(documents: &mut [Document]) {
    const FEWEST_TOKENS: usize = 60;
    let tokens: usize = documents.iter().map(|document| document.tokens.shapes.len()).sum();
    for document in documents.iter_mut().filter(|document| document.is_code() && tokens < FEWEST_TOKENS) {
        document.flags.push(Sighting {
            kind: FlagKind::TooShortToJudge,
            message: FlagKind::TooShortToJudge.message(tokens),
            bytes: Vec::new(),
        });
    }
}
