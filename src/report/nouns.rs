//! The words that differ between a report on a class and one on any other documents.

use super::Report;

#[derive(Clone, Copy)]
pub(super) struct Nouns {
    /// What is compared.
    pub submission: &'static str,
    /// What `--base` is for.
    pub base: &'static str,
}

impl Nouns {
    pub fn of(report: &Report) -> Self {
        match report.is_class {
            true => Self { submission: "submission", base: "the assignment" },
            false => Self { submission: "document", base: "a template" },
        }
    }
}
