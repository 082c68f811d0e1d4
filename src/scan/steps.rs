//! How a scan and a comparison load their documents.

use crate::archive::sources;
use crate::collection::{self, Collection};
use crate::input::{Omissions, Role};
use crate::load::Loader;
use crate::ownership::{self, assign, exercises};
use crate::progress::Observer;
use crate::read::{Inputs, Rules};
use crate::{Error, Settings, Unit, report};

const RULES: Rules = Rules { skipped_outputs: report::SIGNATURES, describes_files: true, ..Rules::PLAIN };

/// Loads a class and its possible sources.
pub(super) fn load_class(
    mut inputs: Inputs,
    settings: &Settings,
    observer: &Observer,
) -> Result<(Collection, Omissions), Error> {
    // Sources are not judged, so their quotations are kept: the dialogue in a novel is the novel's own text.
    const JUDGED: &[Role] = &[Role::Subject];

    if settings.against_only && inputs.describe(Role::Source).is_empty() {
        return Err(Error::setting("against-only", "it needs a source, given with --against"));
    }
    let archives = sources::take_archives(&mut inputs)?;
    let mut loader = read(inputs, &RULES, settings, observer)?;
    let unit = settings.by.or(settings.names_are_keys.then_some(Unit::File));
    loader.assign_owners(|files| ownership::group_class(files, unit, settings.is_interactive))?;
    if !settings.names_are_keys {
        assign::link_earlier_files(&mut loader.items, JUDGED);
    }
    sources::add_matching(&archives, &mut loader)?;
    loader.remove_markup();
    let (mut collection, omissions) = loader.set_aside(JUDGED).into_collection()?;
    if !settings.names_are_keys {
        exercises::recognise(&mut collection);
    }
    collection.compares_subjects = !settings.against_only;
    Ok((collection, omissions))
}

/// Loads two submissions on equal terms. They may even be the same file.
pub(super) fn load_pair(
    inputs: Inputs,
    settings: &Settings,
    observer: &Observer,
) -> Result<(Collection, Omissions), Error> {
    let arguments = inputs.arguments();
    let mut loader = read(inputs, &Rules { one_role_per_file: false, ..RULES }, settings, observer)?;
    loader.assign_owners(|files| ownership::group_by_argument(files, settings.by, &arguments))?;
    loader.remove_markup();
    let (mut collection, omissions) = loader.set_aside(&[Role::Subject, Role::Source]).into_collection()?;
    exercises::recognise(&mut collection);
    Ok((collection, omissions))
}

fn read<'a>(
    mut inputs: Inputs,
    rules: &Rules,
    settings: &'a Settings,
    observer: &Observer,
) -> Result<Loader<'a>, Error> {
    sources::read_paths_into_archives(&mut inputs)?;
    let mut loader = Loader::read(inputs, rules, settings, observer, |_, path, choice, extracted, interner| {
        collection::documents(path, choice, extracted, interner)
    })?;
    loader.reread_code_saved_as_text();
    Ok(loader)
}
