use serde::Serialize;

/// Why a pair that shares text does not stand out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Explanation {
    /// Many others have the same wording, as they do an assignment's or a stock phrase.
    Widespread,
    /// The wording is in a source that both match.
    SameSource,
    /// It stands in quotations or in a reference list.
    Quoted,
    /// Both submissions bear one student's name.
    SameAuthor,
    /// The work is so short that honest people could write it alike.
    TooShort,
    /// Too little is shared to mean much.
    Slight,
    /// It is data, printed output, a version of the starter, or the variant of the task that both were given.
    Supplied,
}

/// Why a pair stands out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Reason {
    /// They share sentences that hardly anyone else has.
    RareWording,
    /// They have written little but one text, which a ring of others may have too.
    SameText,
    /// Rare words come in the same order, as after a rewrite. This is weak evidence.
    Reworded,
    /// The same, but one passage is far shorter than the other. This is weak evidence.
    PossibleSummary,
    /// They share a stretch of code, such as a function or a file, that hardly anyone else has.
    RareCode,
    /// They share a stretch of code whose structure many have, but hardly anyone else with the same names.
    RareNames,
    /// One is in a ring, and the other has a stretch of its code.
    CodeFromRing,
    /// Their programs are far more alike than is usual in their class.
    SimilarCode,
    /// They have written little but one program, which a ring of others has too.
    SameProgram,
    /// Their programs share several comments that hardly anyone else has.
    SharedComments,
}

impl Reason {
    /// Whether the evidence lies in code. Otherwise it lies in prose.
    pub fn is_in_code(self) -> bool {
        !matches!(self, Self::RareWording | Self::SameText | Self::Reworded | Self::PossibleSummary)
    }

    /// Whether it is weaker evidence than shared sentences.
    pub fn is_weak(self) -> bool {
        matches!(self, Self::Reworded | Self::PossibleSummary)
    }
}
