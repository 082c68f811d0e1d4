//! Findings as a Code Quality report of GitLab.

use rustc_hash::FxHashMap;
use serde::Serialize;
use serde_json::{Value, json};

use crate::check::findings::Findings;
use crate::hash::stable_hash;
use crate::report::printable;

pub(super) const SIGNATURE: &str = "\"check_name\": \"shingler/";
pub(super) const NO_FINDINGS: &str = "[]";

#[derive(Serialize)]
pub(super) struct Issue {
    check_name: String,
    description: String,
    severity: &'static str,
    fingerprint: String,
    location: Value,
}

/// Makes an issue of each copy, since GitLab shows an issue at one place only. It recognises an issue by its
/// fingerprint, so each copy gets its own, from the finding, the path and a count within that file.
pub(super) fn issues(findings: &Findings) -> Vec<Issue> {
    let (mut issues, mut occurrences) = (Vec::new(), FxHashMap::<_, usize>::default());
    for finding in &findings.findings {
        for (at, location) in finding.locations.iter().enumerate() {
            let count = occurrences.entry((&finding.fingerprint, &location.path)).or_default();
            *count += 1;
            issues.push(Issue {
                check_name: format!("shingler/{}", finding.rule()),
                description: printable(&finding.message(at)).into_owned(),
                severity: if findings.is_failure(finding) && !finding.in_tests { "major" } else { "minor" },
                fingerprint: format!("{}-{:016x}-{count}", finding.fingerprint, stable_hash(location.path.as_bytes())),
                location: json!({ "path": location.path, "lines": { "begin": location.line, "end": location.end_line } }),
            });
        }
    }
    issues
}
