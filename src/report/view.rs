//! Serializing a report with substitutes for its two long lists.

use serde::Serialize;

use super::{
    CommonText, Export, Group, Notice, PassedOver, Recurring, Report, Ring, SameFile, Skipped, Submission, Table,
    WidespreadText,
};
use crate::Settings;

/// Serializes like a [`Report`], except that the caller supplies `documents` and `pairs`.
///
/// The fields and their order must be those of `Report`. The tests in `json.rs` compare the two.
#[derive(Serialize)]
pub(super) struct ReportView<'a, D, P> {
    version: &'a u32,
    generator: &'a str,
    settings: &'a Settings,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    notices: &'a [Notice],
    exports: &'a [Export],
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    tables: &'a [Table],
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    exercises: &'a [String],
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    recurring: &'a [Recurring],
    submissions: &'a [Submission],
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    unchanged: &'a [String],
    ruled_out: &'a usize,
    documents: D,
    pairs: P,
    pairs_left_out: &'a usize,
    highest_score: &'a f64,
    groups: &'a [Group],
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    rings: &'a [Ring],
    common: &'a [CommonText],
    widespread: &'a [WidespreadText],
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    supplied: &'a [WidespreadText],
    same_files: &'a [SameFile],
    same_files_left_out: &'a usize,
    skipped: &'a [Skipped],
    passed_over: &'a [PassedOver],
}

impl<'a, D, P> ReportView<'a, D, P> {
    pub fn new(report: &'a Report, documents: D, pairs: P) -> Self {
        // The pattern has no `..`, so that a field added to `Report` is a compile error here.
        let Report {
            version,
            generator,
            settings,
            notices,
            exports,
            tables,
            exercises,
            recurring,
            submissions,
            unchanged,
            ruled_out,
            documents: _,
            pairs: _,
            pairs_left_out,
            highest_score,
            groups,
            rings,
            common,
            widespread,
            supplied,
            same_files,
            same_files_left_out,
            skipped,
            passed_over,
            is_class: _,
            is_pair: _,
            intake: _,
        } = report;
        Self {
            version,
            generator,
            settings,
            notices,
            exports,
            tables,
            exercises,
            recurring,
            submissions,
            unchanged,
            ruled_out,
            documents,
            pairs,
            pairs_left_out,
            highest_score,
            groups,
            rings,
            common,
            widespread,
            supplied,
            same_files,
            same_files_left_out,
            skipped,
            passed_over,
        }
    }
}
