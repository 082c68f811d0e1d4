use crate::Settings;

/// How much change a copy is sought through. Each includes the ones before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Depth {
    Exact,
    /// Words changed here and there, and programs with other names.
    Edited,
    /// Prose that keeps only single words.
    Rewritten,
}

impl Depth {
    pub fn of(settings: &Settings) -> Self {
        if settings.verbatim { Self::Exact } else { Self::Rewritten }
    }
}
