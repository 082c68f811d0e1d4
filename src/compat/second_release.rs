//! What the first two releases did not check, and a baseline of theirs therefore lacks.

use std::path::{Path, PathBuf};

use crate::collection::{Collection, Document, Kind, Place};
use crate::extract::is_read_in_place;
use crate::token::{self, Interner};
use crate::util::ranges::{Span, index};

/// The first two releases passed over these folders and hidden ones, even if git tracked them.
const UNREAD_FOLDERS: [&str; 3] = ["build", "target", "obj"];

/// Whether those releases read a document. `roots` are the paths that were given to the check, which were read whatever
/// their names.
pub(crate) fn was_read(document: &Document, roots: &[PathBuf]) -> bool {
    let path = Path::new(&document.path);
    let below_roots = roots.iter().filter_map(|root| path.strip_prefix(root).ok());
    let below_root = below_roots.min_by_key(|below| below.as_os_str().len()).unwrap_or(path);
    let mut folders = below_root.parent().into_iter().flatten().filter_map(|folder| folder.to_str());
    !document.is_listing && !folders.any(|name| name.starts_with('.') && name != ".." || UNREAD_FOLDERS.contains(&name))
}

/// The hashes of the tokens that those releases saw at a place. In reStructuredText and the like, the markup was
/// among them.
pub(crate) fn token_hashes(collection: &Collection, place: &Place) -> Vec<u64> {
    let (document, tokens) = (&collection.documents[place.0], &place.1);
    let bytes = index(&document.tokens.bytes(tokens));
    let source = document.source.as_deref().filter(|source| is_read_in_place(&document.path, source));
    match source.and_then(|source| source.get(bytes.clone())) {
        Some(written) if *written != document.text[bytes] && document.kind() == Kind::Prose => {
            let interner = Interner::new();
            let (tokens, vocabulary) = (token::tokenize(written, &interner), interner.vocabulary());
            tokens.ids.iter().map(|&token| vocabulary.hash(token)).collect()
        }
        _ => collection.tokens_at(place).iter().map(|&token| collection.vocabulary.hash(token)).collect(),
    }
}

/// Whether the copies of a passage are the same only once their markup is left out. Those releases then saw only the
/// pieces between the differences.
pub(crate) fn differ_in_markup(collection: &Collection, places: &[Place]) -> bool {
    let differ = |pair: &[Place]| {
        collection.tokens_at(&pair[0]) == collection.tokens_at(&pair[1])
            && token_hashes(collection, &pair[0]) != token_hashes(collection, &pair[1])
    };
    places.windows(2).any(differ)
}

/// Whether those releases excused a passage as a licence notice, as they did any short text with two of these phrases.
pub(crate) fn is_licence(document: &Document, tokens: &Span) -> bool {
    const MAX_NOTICE_TOKENS: usize = 400;
    const PHRASES: [&str; 7] =
        ["copyright", "licensed under", "warrant", "permission is hereby", "redistribut", "\"as is\"", "the license"];
    if document.kind() != Kind::Prose || tokens.len() > MAX_NOTICE_TOKENS {
        return false;
    }
    let text = document.text[index(&document.tokens.bytes(tokens))].to_lowercase();
    PHRASES.iter().filter(|phrase| text.contains(*phrase)).count() >= 2
}
