//! Turns the pipeline's token positions and indices into the report's names and locations.

use std::ops::Range;

use rayon::prelude::*;

use super::model::PassageHolders;
use super::{
    Aside, CommonText, Document, Flag, Group, Holder, Location, Locations, Pair, Passage, PassageKind, Report, Ring,
    RingQuote, SetAside, SharedComment, Source, Submission, WidespreadText,
};
use crate::collection::{self, Collection, Kind};
use crate::input::{Omissions, Role};
use crate::judge::score::{self, ScoredPair, Sources};
use crate::judge::{self, PairList, PassageVerdict, SharedMaterial, Widespread, aside};
use crate::matching::Candidates;
use crate::util::ranges::{Ranges, Span};
use crate::{Settings, Unit};

const FLAG_PLACES: usize = 100;
/// How much of a passage must be quoted for it to be marked so. It may take in a few words before
/// or after the marks.
const MARKED_SHARE: f64 = 0.75;

pub(crate) const GENERATOR: &str = concat!("shingler ", env!("CARGO_PKG_VERSION"));

pub(crate) fn build(
    collection: Collection,
    found: &Candidates,
    list: PairList,
    material: &SharedMaterial,
    settings: &Settings,
    omissions: &Omissions,
) -> Report {
    let PairList { pairs, left_out, highest_score, sources, groups } = list;
    let builder = Builder { collection: &collection, places: Locations::new(&collection) };
    let has_subject = |places: &&Vec<(usize, Span)>| collection.submission_of(places[0].0).role == Role::Subject;
    let mut report = Report {
        version: 1,
        generator: GENERATOR.into(),
        settings: settings.clone(),
        notices: Vec::new(),
        exports: collection.exports.clone(),
        tables: collection.tables.clone(),
        exercises: collection.exercises.clone(),
        recurring: super::recurring::find(&collection, &pairs),
        unchanged: collection.unchanged.clone(),
        ruled_out: collection.unread_archived,
        submissions: builder.submissions(&sources),
        documents: builder
            .places
            .files
            .par_iter()
            .map(|parts| builder.document(parts.clone(), &sources[parts.clone()]))
            .collect(),
        pairs_left_out: left_out,
        highest_score,
        groups: builder.groups(&found.identical.large_sets, &groups),
        pairs: pairs.into_par_iter().map(|pair| builder.pair(&pair)).collect(),
        rings: material.rings.iter().map(|ring| builder.ring(ring)).collect(),
        common: found.common.texts.iter().filter(has_subject).map(|places| builder.common_text(places)).collect(),
        widespread: material.widespread.iter().map(|text| builder.widespread(text)).collect(),
        supplied: material.supplied.iter().map(|text| builder.widespread(text)).collect(),
        same_files: Vec::new(),
        same_files_left_out: 0,
        skipped: omissions.skipped(),
        passed_over: omissions.passed_over(),
        is_class: is_class(&collection, settings),
        is_pair: collection.judged.contains(&Role::Source),
        intake: collection.intake.clone(),
    };
    report.notices = super::notices::find(&report);
    super::file_context::add(&mut report, &collection);
    let file_of = builder.places.file_of;
    let texts: Vec<String> = collection.documents.into_par_iter().map(|document| document.text).collect();
    for (file, text) in file_of.into_iter().zip(texts) {
        report.documents[file].text = text;
    }
    report
}

fn is_class(collection: &Collection, settings: &Settings) -> bool {
    let is_students = |submission: &collection::Submission| submission.student.is_some() || submission.author.is_some();
    let has_base = |document: &collection::Document| document.set_aside.iter().any(|aside| aside.kind == Aside::Base);
    settings.by == Some(Unit::Folder)
        || settings.is_interactive
        || !(settings.teams.is_empty() && settings.ignore.is_empty() && collection.unchanged.is_empty())
        || collection.submissions.iter().chain(&collection.empty).any(is_students)
        || collection.documents.iter().any(has_base)
}

struct Builder<'a> {
    collection: &'a Collection,
    places: Locations<'a>,
}

impl Builder<'_> {
    fn submissions(&self, sources: &[Sources]) -> Vec<Submission> {
        let all = self.collection.submissions.iter().chain(&self.collection.empty);
        let describe = |submission: &collection::Submission| {
            let documents = &self.collection.documents[submission.documents.clone()];
            let matched = sources[submission.documents.clone()].iter().map(|sources| sources.matched).sum();
            Submission {
                name: submission.name.clone(),
                against: submission.role == Role::Source,
                coverage: (!documents.is_empty())
                    .then(|| score::share(matched, documents.iter().map(|document| document.tokens.len()).sum())),
                files: documents.chunk_by(|a, b| a.path == b.path).map(|parts| parts[0].path.clone()).collect(),
                skipped: submission.unread.clone(),
                student: submission.student.clone(),
                is_named: submission.student.is_some(),
            }
        };
        all.filter(|submission| submission.is_grouped).map(describe).collect()
    }

    /// The document, still without its text.
    fn document(&self, numbers: Range<usize>, sources: &[Sources]) -> Document {
        let (number, parts) = (numbers.end - 1, &self.collection.documents[numbers]);
        let (document, counted) = (&parts[parts.len() - 1], parts.iter().map(|part| part.tokens.len()).sum::<usize>());
        let (share, sources) = (|tokens| score::share(tokens, counted), Sources::merged(sources));
        let asides = || parts.iter().flat_map(|part| &part.set_aside);
        let set_aside = asides().map(|aside| SetAside {
            kind: aside.kind,
            tokens: aside.tokens,
            ranges: aside.bytes.iter().map(|bytes| self.places.characters(number, bytes)).collect(),
        });
        let flags = document.flags.iter().map(|flag| Flag {
            kind: flag.kind,
            message: super::flag::message(flag),
            count: flag.bytes.len().max(1),
            places: flag
                .bytes
                .iter()
                .take(FLAG_PLACES)
                .map(|bytes| self.places.location(number, bytes.clone()))
                .collect(),
        });
        let submission = self.collection.submission_of(number);
        let listed = sources.listed.iter().map(|&(source, matched, added)| Source {
            name: self.name(source),
            coverage: share(matched),
            added: share(added),
        });
        Document {
            path: document.path.clone(),
            submission: submission.is_grouped.then(|| submission.name.clone()),
            against: submission.role == Role::Source,
            language: document.language.map(|language| language.name().into()),
            handed_in: document.handed_in.as_deref().map(String::from),
            properties: None,
            tokens: counted + asides().map(|aside| aside.tokens).sum::<usize>(),
            set_aside: set_aside.collect(),
            coverage: share(sources.matched),
            sources: listed.collect(),
            more_sources: sources.unlisted,
            flags: flags.collect(),
            text: String::new(),
            pages: document.pages.clone(),
            block_quotes: document.block_quotes.clone(),
        }
    }

    fn side(&self, number: usize, passage: &collection::Passage, side: usize) -> Location {
        let location = self.places.of_tokens(number, &passage.spans[side]);
        let none = Ranges::default();
        let kept = passage.kept.as_ref().map_or(&none, |kept| &kept[side]);
        match self.collection.documents[number].kind() {
            Kind::Prose => Location {
                matched: self.kept_words(number, kept),
                within: self.within(number, &location.bytes),
                ..location
            },
            Kind::Code => Location {
                matched: self.kept_code(number, kept),
                renamed: self.each_token(number, &passage.renamed[side]),
                ..location
            },
        }
    }

    fn kept_words(&self, number: usize, kept: &Ranges) -> Vec<[usize; 2]> {
        let stretches = kept.iter().flat_map(|run| self.collection.documents[number].tokens.stretches(run));
        let mut matched = Vec::with_capacity(kept.iter().count());
        matched.extend(stretches.map(|bytes| self.places.characters(number, &bytes)));
        matched
    }

    /// A comment between two tokens is not part of what matched. Several tokens may have one place, as a macro's do.
    fn kept_code(&self, number: usize, kept: &Ranges) -> Vec<[usize; 2]> {
        let collection::Document { text, tokens, .. } = &self.collection.documents[number];
        let has_no_comment = |x: &Span, y: &Span| {
            text.get(x.end as usize..y.start as usize).is_none_or(|between| !between.contains(char::is_alphanumeric))
        };
        let mut matched = Vec::new();
        for run in kept.iter() {
            let bytes: Vec<Span> = tokens.bytes_of_each(&run).collect();
            for stretch in bytes.chunk_by(has_no_comment) {
                matched.push(self.places.characters(number, &(stretch[0].start..stretch[stretch.len() - 1].end)));
            }
        }
        matched
    }

    fn each_token(&self, number: usize, tokens: &[u32]) -> Vec<[usize; 2]> {
        let bytes = tokens.iter().map(|&token| self.collection.documents[number].tokens.bytes(&(token..token + 1)));
        bytes.map(|bytes| self.places.characters(number, &bytes)).collect()
    }

    /// Whether some bytes of prose stand in a reference list or in quotations.
    fn within(&self, number: usize, bytes: &Span) -> Option<Aside> {
        let marked = |kind| aside::marked_bytes(kind, &self.collection.documents[number]).count_within(bytes);
        [Aside::References, Aside::Quotes]
            .into_iter()
            .find(|&kind| marked(kind) as f64 >= MARKED_SHARE * bytes.len() as f64)
    }

    fn name(&self, submission: usize) -> String {
        self.collection.submissions[submission].name.clone()
    }

    fn passage(&self, documents: [usize; 2], passage: &collection::Passage, verdict: &PassageVerdict) -> Passage {
        let [a, b] = [0, 1].map(|side| {
            let part = verdict.evidence_part.iter().flat_map(|part| part.tokens[side].iter());
            let bytes = part.map(|tokens| self.collection.documents[documents[side]].tokens.bytes(&tokens));
            let evidence = bytes.map(|bytes| self.places.characters(documents[side], &bytes)).collect();
            Location { evidence, ..self.side(documents[side], passage, side) }
        });
        Passage {
            kind: if passage.kept.is_some() { PassageKind::Edited } else { PassageKind::Verbatim },
            matched_tokens: passage.matched_tokens(0),
            others: verdict.others.count,
            holders: self.holders(&verdict.others),
            evidence_holders: verdict.evidence_part.as_ref().map(|part| Box::new(self.holders(&part.others))),
            evidence: verdict.explanation.is_none(),
            explanation: verdict.explanation,
            possible_summary: verdict.is_possible_summary,
            excerpt: self.places.excerpt(&a),
            a,
            b,
        }
    }

    fn holders(&self, others: &judge::Others) -> PassageHolders {
        let first_file =
            |&holder: &u32| self.places.file_of[self.collection.submissions[holder as usize].documents.start] as u32;
        PassageHolders { count: others.count, documents: others.named.iter().map(first_file).collect() }
    }

    fn pair(&self, pair: &ScoredPair) -> Pair {
        // A distributed scan does not judge its pairs.
        let (verdict, unjudged) = (&pair.verdict, PassageVerdict::default());
        let judged = pair.passages().zip(verdict.passages.iter().chain(std::iter::repeat(&unjudged)));
        // Most pairs have one passage, and `collect` would reserve room for four.
        let mut passages = Vec::with_capacity(pair.passages().count());
        passages.extend(judged.map(|((documents, passage), verdict)| self.passage(documents, passage, verdict)));
        passages.sort_by_key(|passage| (passage.a.document, passage.a.start));
        let [handed_in_a, handed_in_b] = pair.matched.each_ref().map(|files| {
            files
                .iter()
                .filter_map(|(file, _)| self.collection.documents[*file].handed_in.as_deref())
                .min()
                .map(String::from)
        });
        Pair {
            handed_in_a,
            handed_in_b,
            b_is_source: !self.collection.is_student(pair.submissions[1]),
            shared_properties: Vec::new(),
            a: self.name(pair.submissions[0]),
            b: self.name(pair.submissions[1]),
            stands_out: verdict.stands_out(),
            reasons: verdict.evidence.iter().map(|evidence| evidence.reason).collect(),
            summary: super::reasons::describe(
                &verdict.evidence,
                self.collection.submissions.len() + self.collection.unread_archived > 2,
            ),
            explanation: verdict.explanation,
            reworded: verdict.stands_out() && verdict.evidence.iter().all(|evidence| evidence.reason.is_weak()),
            score: pair.score,
            coverage_a: pair.coverage[0],
            coverage_b: pair.coverage[1],
            matched_tokens: pair.matched_tokens(0),
            passages,
            passages_left_out: verdict.passages_left_out,
            comments: self.shared_comments(pair),
        }
    }

    fn shared_comments(&self, pair: &ScoredPair) -> Vec<SharedComment> {
        let locate = |comments: [(usize, Span); 2]| {
            let [a, b] = comments.map(|(document, bytes)| self.places.location(document, bytes));
            SharedComment { excerpt: self.places.excerpt(&a), a, b }
        };
        pair.verdict.comments.iter().cloned().map(locate).collect()
    }

    fn groups(&self, identical: &[Vec<usize>], clusters: &[Vec<usize>]) -> Vec<Group> {
        let names = |members: &[usize]| members.iter().map(|&member| self.name(member)).collect();
        let identical = identical
            .iter()
            .map(|members| Group { members: names(members), representative: Some(self.name(members[0])) });
        identical
            .chain(clusters.iter().map(|members| Group { members: names(members), representative: None }))
            .collect()
    }

    fn ring(&self, judge::Ring { members, quote }: &judge::Ring) -> Ring {
        let describe = |((document, tokens), submissions): &((usize, Span), usize)| {
            let location = self.places.of_tokens(*document, tokens);
            RingQuote { excerpt: self.places.excerpt(&location), submissions: *submissions, location }
        };
        Ring { members: members.iter().map(|&member| self.name(member)).collect(), quote: quote.as_ref().map(describe) }
    }

    fn widespread(&self, Widespread { quote, places }: &Widespread) -> WidespreadText {
        let submission_at = |(document, _): &(usize, Span)| self.collection.documents[*document].submission;
        let length = |places: &[(usize, Span)]| places.iter().map(|(_, tokens)| tokens.len()).sum::<usize>();
        let mut by_submission: Vec<_> = places.chunk_by(|x, y| submission_at(x) == submission_at(y)).collect();
        let holder = |own: &&[(usize, Span)]| {
            let submission = submission_at(&own[0]);
            let all = self.collection.documents_of(submission).iter().map(|document| document.tokens.len()).sum();
            Holder { name: self.name(submission), coverage: score::share(length(own), all) }
        };
        let holders: Vec<_> = by_submission.iter().map(holder).collect();
        by_submission.sort_by_key(|own| length(own));
        let typical = by_submission[by_submission.len() / 2];
        WidespreadText {
            excerpt: self.places.excerpt(&self.places.of_tokens(quote.0, &quote.1)),
            tokens: length(typical),
            submissions: holders.len(),
            holders,
            locations: places.iter().map(|(document, tokens)| self.places.of_tokens(*document, tokens)).collect(),
        }
    }

    fn common_text(&self, places: &[(usize, Span)]) -> CommonText {
        let locations: Vec<_> =
            places.iter().map(|(document, tokens)| self.places.of_tokens(*document, tokens)).collect();
        CommonText {
            excerpt: self.places.excerpt(&locations[0]),
            tokens: places[0].1.len(),
            documents: places.chunk_by(|x, y| x.0 == y.0).count(),
            locations,
        }
    }
}
