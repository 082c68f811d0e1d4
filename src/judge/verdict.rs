use crate::collection::Explanation;

/// What one kind of shared text says of a pair.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Verdict {
    StandsOut,
    Explained(Explanation),
}

impl Verdict {
    pub fn explanation(self) -> Option<Explanation> {
        match self {
            Self::StandsOut => None,
            Self::Explained(explanation) => Some(explanation),
        }
    }
}
