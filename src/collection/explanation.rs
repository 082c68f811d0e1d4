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
}
