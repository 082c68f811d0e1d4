//! The report's field on what to know about its inputs.

use serde::Serialize;

/// Something about the inputs that may make the report misleading.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Notice {
    /// What it is about.
    pub kind: NoticeKind,
    /// What happened, and what to do. It names no one.
    pub message: String,
    /// Those whom it concerns. An anonymous report leaves them out.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub names: Vec<String>,
}

/// What a [`Notice`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum NoticeKind {
    /// No two submissions were compared, so it means nothing that no pair stands out.
    NothingCompared,
    /// The files may have been divided into submissions wrongly.
    Division,
    /// None of the sources could be read, or none of the base text.
    Unread,
    /// A name in the list of teams is nearly that of a student who is in no team, or no name in it fits.
    MisspeltMember,
    /// A member of a team handed in nothing, which is usual.
    AbsentMember,
}

impl Notice {
    pub(super) fn new(kind: NoticeKind, message: impl Into<String>) -> Self {
        Self { kind, message: message.into(), names: Vec::new() }
    }

    /// The message and the names.
    pub(crate) fn text(&self) -> String {
        if self.names.is_empty() {
            self.message.clone()
        } else {
            format!("{} {}.", self.message, self.names.join("; "))
        }
    }
}
