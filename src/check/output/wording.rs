//! The sentences that the formats share.

use crate::check::findings::{Finding, Findings};
use crate::report::{Location, counted};

/// How the summary starts.
pub(super) const SUMMARY: &str = "shingler checked ";

impl Findings {
    pub(super) fn summary(&self) -> String {
        let mut summary =
            format!("{SUMMARY}{}: {}", counted(self.files, "file"), counted(self.findings.len(), "finding"));
        let in_tests = self.findings.iter().filter(|finding| finding.in_tests).count();
        if in_tests > 0 {
            summary += &format!(" ({in_tests} in tests or examples)");
        }
        let generated = self.passed_over.iter().map(|files| files.paths.len()).sum();
        for (count, what) in [
            (generated, "passed over as data or generated"),
            (self.accepted, "accepted by the baseline"),
            (self.unchanged, "not added by this change"),
            (self.licences.len(), "excused as licence notices"),
            (self.ignored_in_tests, "ignored in tests or examples"),
            (self.skipped.len(), "skipped"),
        ] {
            if count > 0 {
                summary += &format!(", {count} {what}");
            }
        }
        summary + "."
    }

    pub(super) fn share(&self) -> String {
        let limit = self.max_repeated.map_or(String::new(), |limit| {
            format!(", {} the limit of {}", if self.is_over_limit() { "over" } else { "within" }, percent(limit))
        });
        format!("{} of their {} are copies{limit}.", percent(self.repeated_share), counted(self.tokens, "token"))
    }

    /// The findings in order, with a heading for each group.
    pub(super) fn sections(&self) -> impl Iterator<Item = (&'static str, &[Finding])> {
        self.findings.chunk_by(|a, b| a.heading() == b.heading()).map(|findings| (findings[0].heading(), findings))
    }
}

fn percent(share: f64) -> String {
    match format!("{:.2}", share * 100.0).trim_end_matches('0').trim_end_matches('.') {
        "0" if share > 0.0 => "Under 0.01%".into(),
        digits => format!("{digits}%"),
    }
}

impl Finding {
    fn heading(&self) -> &'static str {
        match (self.sources.is_empty(), self.in_tests) {
            (false, _) => "From sources",
            (true, false) => "Repeats",
            (true, true) => "Repeats in tests and examples",
        }
    }

    pub(super) fn rule(&self) -> &'static str {
        if self.sources.is_empty() { "repeated-passage" } else { "copied-passage" }
    }

    /// Each location with its role, which is "copy" or "source".
    pub(super) fn places(&self) -> impl Iterator<Item = (&Location, &'static str)> {
        let copies = self.locations.iter().map(|copy| (copy, "copy"));
        copies.chain(self.sources.iter().map(|source| (source, "source")))
    }

    /// A description without paths, such as "90 tokens in 2 places".
    pub(super) fn title(&self) -> String {
        let (tokens, places) = (counted(self.tokens, "token"), counted(self.locations.len(), "place"));
        match (self.sources.is_empty(), self.edited) {
            (false, _) => format!("{tokens} from a source, in {places}"),
            (true, false) => format!("{tokens} in {places}"),
            (true, true) => format!("{tokens} in {places}, with changes"),
        }
    }

    /// The message for `self.locations[at]`, which points to another copy or to the source.
    pub(super) fn message(&self, at: usize) -> String {
        let (verb, first, count) = if self.sources.is_empty() {
            let verb = if self.edited { "repeated with changes at" } else { "repeated at" };
            (verb, self.locations.get(usize::from(at == 0)), self.locations.len().saturating_sub(1))
        } else {
            ("shared with the source", self.sources.first(), self.sources.len())
        };
        let more = if count > 1 { format!(" and {}", counted(count - 1, "more place")) } else { String::new() };
        let first = first.map_or(String::new(), |other| format!("{}:{}", other.path, other.line));
        format!("{} {verb} {first}{more}", counted(self.tokens, "token"))
    }
}
