//! The list of changes, and how it is made from two texts.

use serde::Serialize;

use super::edits::{self, Edit, Hunk};
use super::version::{Place, Version};
use crate::extract::Extracted;
use crate::judge::score::share;
use crate::matching::diff::{self, Block};
use crate::matching::exact::RunFinder;
use crate::report::GENERATOR;
use crate::token::Interner;
use crate::token::code::Language;
use crate::util::ranges::Span;

/// How many unchanged tokens are shown on each side of an edit.
const CONTEXT_TOKENS: u32 = 6;

/// The differences between two versions. It serializes to the JSON of `compare --changes`.
#[derive(Serialize)]
pub(crate) struct Changes {
    version: u32,
    generator: &'static str,
    pub old: String,
    pub new: String,
    /// The share of each version's tokens that the other has too.
    pub coverage_old: f64,
    pub coverage_new: f64,
    /// What was not read or not compared, and so may hide a change.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub cautions: Vec<String>,
    /// In the order of the new version.
    pub(super) changes: Vec<Change>,
}

#[derive(Serialize)]
pub(super) struct Change {
    pub kind: ChangeKind,
    pub old: Place,
    pub new: Place,
    /// The change with some words around it, without line breaks.
    pub parts: Vec<Part>,
    /// For each part, whether it follows the one before it with no space.
    #[serde(skip)]
    pub is_attached: Vec<bool>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum ChangeKind {
    Added,
    Removed,
    Reworded,
    Moved,
    /// The words are the same, but their case or the marks around them differ.
    Punctuation,
}

#[derive(Serialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Part {
    Same(String),
    Removed(String),
    Added(String),
}

impl Changes {
    /// Compares the old version with the new one. Each comes with its name.
    pub fn between(documents: [(&str, &Extracted); 2]) -> Self {
        let interner = Interner::new();
        let versions = documents.map(|(_, extracted)| Version::new(extracted, &interner));
        let tokens = [0, 1].map(|side| &versions[side].tokens.ids[..]);
        let blocks = diff::blocks(&RunFinder::new(tokens[0], &diff::seed_windows()), tokens);
        let matched = blocks.iter().map(Block::matched_tokens).sum();
        let partly_read = |(name, extracted): (&str, &Extracted)| {
            Some(format!("{name} was only partly read, so a change may be missing: {}", extracted.missing.as_ref()?))
        };
        let is_program = documents.iter().any(|(name, extracted)| Language::guess(name, &extracted.text).is_some());
        let spacing =
            is_program.then(|| "Spacing and indentation are not compared, though they can change a program.".into());
        Self {
            version: 1,
            generator: GENERATOR,
            old: documents[0].0.into(),
            new: documents[1].0.into(),
            coverage_old: share(matched, tokens[0].len()),
            coverage_new: share(matched, tokens[1].len()),
            cautions: documents.into_iter().filter_map(partly_read).chain(spacing).collect(),
            changes: edits::hunks(blocks, &versions).iter().map(|hunk| Change::new(hunk, &versions)).collect(),
        }
    }
}

impl Change {
    fn new(hunk: &Hunk, [old, new]: &[Version; 2]) -> Self {
        let changes_words = |side: usize| hunk.edits.iter().any(|edit| edit.changed_words[side] > 0);
        let kind = match (changes_words(0), changes_words(1)) {
            _ if hunk.is_moved => ChangeKind::Moved,
            (true, true) => ChangeKind::Reworded,
            (true, false) => ChangeKind::Removed,
            (false, true) => ChangeKind::Added,
            (false, false) => ChangeKind::Punctuation,
        };
        let Span { start, end } = hunk.spans[1];
        let context = if hunk.is_moved { 0 } else { CONTEXT_TOKENS };
        let (mut parts, mut done) = (Vec::new(), start.saturating_sub(context));
        let same =
            |tokens: Span| (Part::Same(new.abridged(&tokens, 2 * CONTEXT_TOKENS)), new.is_attached(tokens.start));
        for Edit { spans: [removed, added], .. } in &hunk.edits {
            parts.push(same(done..added.start));
            parts.push((Part::Removed(old.flowed(removed)), old.is_attached(removed.start)));
            parts.push((Part::Added(new.flowed(added)), new.is_attached(added.start)));
            done = added.end;
        }
        parts.push(same(done..new.len().min(end + context)));
        let (parts, is_attached) = parts.into_iter().filter(|(part, _)| !part.text().is_empty()).unzip();
        Self { kind, old: old.place(&hunk.spans[0]), new: new.place(&hunk.spans[1]), parts, is_attached }
    }

    /// The parts, each as `show` writes it, with the spaces between them.
    pub fn joined(&self, show: impl Fn(&Part) -> String) -> String {
        let space = |at: usize| if at == 0 || self.is_attached[at] { "" } else { " " };
        self.parts.iter().enumerate().map(|(at, part)| format!("{}{}", space(at), show(part))).collect()
    }
}

impl Part {
    pub fn text(&self) -> &str {
        let (Self::Same(text) | Self::Removed(text) | Self::Added(text)) = self;
        text
    }
}
