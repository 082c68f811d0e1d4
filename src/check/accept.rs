//! Makes a baseline from findings, and takes out the findings that a baseline accepts.

use std::sync::Arc;

use rayon::prelude::*;

use super::findings::{Finding, Findings};
use super::run::CheckRun;
use super::search;
use crate::baseline::{self, Baseline, BaselineEntry, Comparison, Sketch, SketchedFinding};
use crate::compat::{first_release, token_sketch};
use crate::report::Location;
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
        let meet =
            |a: &Location, b: &Location| a.document == b.document && a.line <= b.end_line && b.line <= a.end_line;
        self.locations.iter().any(|a| other.locations.iter().any(|b| meet(a, b)))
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

    fn search_as_first_release(&mut self) {
        let run = &*self.run;
        let choice = Choice::new(run.settings.language.as_deref()).unwrap_or(Choice::Guess);
        let mut earlier = search::findings(Arc::new(CheckRun {
            collection: first_release::reread(&run.collection, choice, &run.roots),
            depth: run.depth.min(first_release::DEEPEST_SEARCH),
            settings: run.settings.clone(),
            roots: run.roots.clone(),
            scope: run.scope.clone(),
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
