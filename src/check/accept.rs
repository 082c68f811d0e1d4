//! Makes a baseline from findings, and takes out the findings that a baseline accepts.

use std::sync::Arc;

use rayon::prelude::*;

use super::findings::{Finding, Findings};
use super::run::CheckRun;
use super::search;
use crate::baseline::{self, Baseline, BaselineEntry, Comparison, Sketch, SketchedFinding};
use crate::collection::Place;
use crate::compat::{first_release, second_release, token_sketch};
use crate::token::code::Choice;

impl Baseline {
    /// A baseline that accepts all these findings.
    pub fn of(findings: &Findings) -> Self {
        let entry = |finding: &Finding| finding.sketched(baseline::FORMAT).entry;
        Self::from_entries(findings.findings.par_iter().map(entry).collect())
    }
}

impl Finding {
    /// How a baseline of some format would record it.
    fn sketched(&self, format: u32) -> SketchedFinding {
        let entry = BaselineEntry {
            fingerprint: self.fingerprint.clone(),
            copies: self.locations.len(),
            excerpt: self.excerpt.clone(),
            sketch: Sketch::default(),
            shapes: Sketch::default(),
        };
        if format == baseline::FORMAT {
            baseline::sketch_finding(&self.run.collection, &self.copies, entry)
        } else {
            token_sketch::sketch_finding(&self.run.collection, &self.copies, entry, self.run.policy.renamed)
        }
    }

    /// Compares lines, since the first release may have read another text out of the same file.
    fn overlaps(&self, other: &Self) -> bool {
        self.locations.iter().any(|a| other.locations.iter().any(|b| a.shares_line_with(b)))
    }
}

impl Findings {
    /// Takes out the findings that a baseline accepts, and notes its stale entries.
    ///
    /// A baseline of format 1 only knows what the first release could find. With one of those, the findings are
    /// first replaced by that release's.
    pub fn accept(&mut self, baseline: &Baseline) {
        let format = baseline.format();
        if format <= 1 {
            self.search_as_first_release();
        }
        if format < baseline::FORMAT {
            self.accept_what_the_second_release_missed();
        }
        let sketched: Vec<SketchedFinding> = self.findings.par_iter().map(|finding| finding.sketched(format)).collect();
        let mut comparison = Comparison::new(baseline.entries(), &sketched, self.run.policy.renamed);
        if format == baseline::FORMAT {
            comparison.reject_added_copies();
            comparison.accept_edits();
        } else if format <= 1 {
            let found: Vec<_> = self.findings.iter().map(|finding| &finding.copies).collect();
            first_release::accept_relexed(&mut comparison, &self.run.collection, &found);
        }
        let entries = baseline.entries().iter().zip(comparison.is_stale);
        self.stale = entries.filter(|(_, is_stale)| *is_stale).map(|(entry, _)| entry.clone()).collect();
        let findings = std::mem::take(&mut self.findings).into_iter().zip(comparison.is_accepted);
        self.findings = findings.filter(|(_, is_accepted)| !is_accepted).map(|(finding, _)| finding).collect();
        self.accepted += sketched.len() - self.findings.len();
    }

    /// An old baseline cannot list copies that its release did not see, so they must not fail a check that passed then.
    fn accept_what_the_second_release_missed(&mut self) {
        let before = self.findings.len();
        self.findings.retain_mut(|Finding { copies, locations, run, .. }| {
            let was_read =
                |(document, _): &Place| second_release::was_read(&run.collection.documents[*document], &run.roots);
            let (document, tokens) = &copies.places[0];
            let is_repeat = copies.sources.is_empty();
            let was_excused = second_release::is_licence(&run.collection.documents[*document], tokens);
            let was_split = !run.is_first_release && second_release::differ_in_markup(&run.collection, &copies.places);
            let copies_needed = if is_repeat { 2 } else { 1 };
            let had_too_few_copies = copies.places.iter().filter(|place| was_read(place)).count() < copies_needed;
            let is_only_from_listings =
                !is_repeat && copies.sources.iter().all(|(source, _)| run.collection.documents[*source].is_listing);
            if was_excused || was_split || had_too_few_copies || is_only_from_listings {
                return false;
            }
            // The locations may have been reordered, but each is in the file of its place.
            let files: Vec<&str> = (copies.places.iter().filter(|place| was_read(place)))
                .map(|(document, _)| &*run.collection.documents[*document].path)
                .collect();
            locations.retain(|location| files.contains(&&*location.path));
            copies.places.retain(was_read);
            true
        });
        self.beyond_baseline += before - self.findings.len();
        self.accepted += before - self.findings.len();
    }

    fn search_as_first_release(&mut self) {
        let run = &*self.run;
        let choice = Choice::new(run.settings.language.as_deref()).unwrap_or(Choice::Guess);
        let mut earlier = search::findings(Arc::new(CheckRun {
            collection: first_release::reread(&run.collection, choice, &run.roots),
            depth: run.depth.min(first_release::DEEPEST_SEARCH),
            settings: run.settings.clone(),
            roots: run.roots.clone(),
            scope: run.scope.clone(),
            is_first_release: true,
            ..*run
        }));
        // Findings that the caller has dropped already, with `keep_changed` for example, must not come back.
        if self.findings.len() < self.found {
            earlier.findings.retain(|finding| self.findings.iter().any(|kept| kept.overlaps(finding)));
        }
        let (skipped, passed_over) = (std::mem::take(&mut self.skipped), std::mem::take(&mut self.passed_over));
        *self = Self { skipped, passed_over, accepted: self.accepted, unchanged: self.unchanged, ..earlier };
    }
}
