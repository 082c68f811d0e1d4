//! Whether a document is prose or code. The two never match each other, and each stage picks its method by the kind.

use std::ops::Index;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Prose,
    Code,
}

impl Kind {
    pub const ALL: [Self; 2] = [Self::Prose, Self::Code];
}

/// One value for each [`Kind`].
#[derive(Clone, Copy, Default)]
pub(crate) struct PerKind<T> {
    pub prose: T,
    pub code: T,
}

impl<T> PerKind<T> {
    pub fn from_fn(mut value_for: impl FnMut(Kind) -> T) -> Self {
        Self { prose: value_for(Kind::Prose), code: value_for(Kind::Code) }
    }
}

impl<T> Index<Kind> for PerKind<T> {
    type Output = T;

    fn index(&self, kind: Kind) -> &T {
        match kind {
            Kind::Prose => &self.prose,
            Kind::Code => &self.code,
        }
    }
}
