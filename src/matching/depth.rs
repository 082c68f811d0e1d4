use crate::Settings;

/// How heavily a copy may be changed and still be found. Each level includes the ones before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Depth {
    Exact,
    /// Prose with words changed here and there, and programs with renamed identifiers.
    Edited,
    /// Prose that keeps only single words of its source.
    Rewritten,
}

impl Depth {
    pub fn of(settings: &Settings) -> Self {
        if settings.verbatim { Self::Exact } else { Self::Rewritten }
    }
}
