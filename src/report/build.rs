//! Turns the pipeline's token positions and indices into the report's names and locations.

use std::sync::OnceLock;

use rayon::prelude::*;

use super::locate::Locator;
use super::{CommonText, Document, Group, Location, Omissions, Pair, Passage, Report};
use crate::Settings;
use crate::candidate::{Candidates, Crowd};
use crate::collection::Collection;
use crate::input::Role;
use crate::ranges::{Span, index};
use crate::score::{self, ScoredPair};

const EXCERPT_CHARACTERS: usize = 100;

pub(crate) fn build(
    collection: Collection,
    found: &Candidates,
    mut pairs: Vec<ScoredPair>,
    settings: &Settings,
    omissions: &Omissions,
) -> Report {
    let mut matched = score::matched_anywhere(&collection, &pairs);
    // Sources are not compared with each other, so a crowd of them alone is no finding.
    let copied: Vec<_> =
        found.crowds.iter().filter(|crowd| collection.submissions[crowd.members[0]].role == Role::Subject).collect();
    for &member in copied.iter().flat_map(|crowd| &crowd.members) {
        for document in collection.submissions[member].documents.clone() {
            matched[document] = collection.documents[document].tokens.len();
        }
    }
    let pairs_found = pairs.len();

    let highest_score = if copied.is_empty() { pairs.first().map_or(0.0, |pair| pair.score) } else { 1.0 };
    pairs.retain(|pair| pair.score >= settings.min_score.unwrap_or(0.0));

    let builder =
        Builder { collection: &collection, locators: collection.documents.iter().map(|_| OnceLock::new()).collect() };
    let has_subject = |places: &&Vec<(usize, Span)>| collection.submission_of(places[0].0).role == Role::Subject;
    let mut report = Report {
        version: 1,
        generator: concat!("shingler ", env!("CARGO_PKG_VERSION")).into(),
        settings: settings.clone(),
        documents: Vec::new(),
        pairs_left_out: pairs_found - pairs.len(),
        highest_score,
        groups: builder.groups(&found.crowds, &pairs),
        pairs: pairs.into_par_iter().map(|pair| builder.pair(&pair)).collect(),
        common: found.common.texts.iter().filter(has_subject).map(|places| builder.common_text(places)).collect(),
        skipped: omissions.skipped(),
        passed_over: omissions.passed_over(),
    };
    let Collection { documents, submissions, .. } = collection;
    report.documents = (documents.into_iter().zip(matched))
        .map(|(document, matched)| Document {
            against: submissions[document.submission].role == Role::Source,
            tokens: document.tokens.len(),
            coverage: score::share(matched, document.tokens.len()),
            flags: Vec::new(),
            path: document.path,
            text: document.text,
        })
        .collect();
    report
}

struct Builder<'a> {
    collection: &'a Collection,
    locators: Vec<OnceLock<Locator<'a>>>,
}

impl Builder<'_> {
    fn name(&self, submission: usize) -> String {
        self.collection.submissions[submission].name.clone()
    }

    fn pair(&self, pair: &ScoredPair) -> Pair {
        let mut passages = Vec::new();
        for alignment in &pair.alignments {
            for passage in &alignment.passages {
                let [a, b] = [0, 1].map(|side| self.location(alignment.documents[side], &passage.spans[side]));
                let matched_tokens = passage.matched(0).map(|span| span.len()).sum();
                passages.push(Passage { kind: passage.kind, matched_tokens, excerpt: self.excerpt(&a), a, b });
            }
        }
        passages.sort_by_key(|passage| (passage.a.document, passage.a.start));
        Pair {
            a: self.name(pair.submissions[0]),
            b: self.name(pair.submissions[1]),
            score: pair.score,
            coverage_a: pair.coverage[0],
            coverage_b: pair.coverage[1],
            matched_tokens: pair.matched_tokens(0),
            passages,
        }
    }

    fn groups(&self, crowds: &[Crowd], pairs: &[ScoredPair]) -> Vec<Group> {
        let names = |members: &[usize]| members.iter().map(|&member| self.name(member)).collect();

        let clusters = score::clusters(self.collection.submissions.len(), pairs.iter().map(|pair| pair.submissions));
        (crowds
            .iter()
            .map(|crowd| Group { members: names(&crowd.members), representative: Some(self.name(crowd.members[0])) }))
        .chain(clusters.iter().map(|members| Group { members: names(members), representative: None }))
        .collect()
    }

    fn common_text(&self, places: &[(usize, Span)]) -> CommonText {
        let locations: Vec<_> = places.iter().map(|(document, tokens)| self.location(*document, tokens)).collect();
        CommonText {
            excerpt: self.excerpt(&locations[0]),
            tokens: places[0].1.len(),
            documents: places.chunk_by(|x, y| x.0 == y.0).count(),
            locations,
        }
    }

    fn location(&self, document: usize, tokens: &Span) -> Location {
        let source = &self.collection.documents[document];
        let locator = self.locators[document].get_or_init(|| Locator::new(&source.text));
        let bytes = source.tokens.bytes(tokens);
        Location {
            path: source.path.clone(),
            start: locator.character(bytes.start),
            end: locator.character(bytes.end),
            line: locator.line(bytes.start),
            end_line: locator.line(bytes.end - 1),
            document,
            bytes,
        }
    }

    /// The first words at a location, on one line.
    fn excerpt(&self, location: &Location) -> String {
        let text = &self.collection.documents[location.document].text[index(&location.bytes)];
        let (mut excerpt, mut room) = (String::with_capacity(EXCERPT_CHARACTERS + 8), EXCERPT_CHARACTERS);
        for word in text.split_whitespace() {
            let length = word.chars().take(room + 1).count();
            // Text without spaces is one long word, which has to be cut.
            if length > room && room < EXCERPT_CHARACTERS / 2 {
                return excerpt + "…";
            }
            if !excerpt.is_empty() {
                excerpt.push(' ');
            }
            if length > room {
                excerpt.extend(word.chars().take(room));
                return excerpt + "…";
            }
            excerpt.push_str(word);
            room = room.saturating_sub(length + 1);
        }
        excerpt
    }
}
