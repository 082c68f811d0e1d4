use serde::Serialize;

use super::{
    Aside, Explanation, Export, FlagKind, Notice, NoticeKind, PassedOver, Properties, Reason, SameFile, SharedProperty,
    Skipped, Table,
};
use crate::Settings;
use crate::collection::Intake;
use crate::input::student::Student;
use crate::util::ranges::Span;

/// What a scan found. It serializes to the JSON report, field for field.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Report {
    /// The version of the report's format.
    pub version: u32,
    /// The program that wrote it, and its version.
    pub generator: String,
    /// The settings used.
    pub settings: Settings,
    /// What to know about the inputs before trusting the pairs, such as that nothing was compared.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub notices: Vec<Notice>,
    /// The course sites' exports that were recognised.
    pub exports: Vec<Export>,
    /// The tables whose rows are submissions.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub tables: Vec<Table>,
    /// The folders or downloads that hold one class's work on several exercises.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub exercises: Vec<String>,
    /// The students who stand out together in more than one exercise, most often first.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub recurring: Vec<Recurring>,
    /// The submissions that are students or folders. Any other document is a submission by itself.
    pub submissions: Vec<Submission>,
    /// The names of those who handed in the base files unchanged, apart from layout and comments in code.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub unchanged: Vec<String>,
    /// How many archived documents are not listed, because their index shows that they share nothing.
    pub ruled_out: usize,
    /// Every file that was compared.
    pub documents: Vec<Document>,
    /// The pairs that share text, highest score first.
    pub pairs: Vec<Pair>,
    /// How many more pairs share text, but score less than the minimum or, without one, share too little that is rare.
    pub pairs_left_out: usize,
    /// The highest score found, whether or not its pair is listed; 1 if a group is identical.
    pub highest_score: f64,
    /// Clusters of related submissions.
    pub groups: Vec<Group>,
    /// The sets of submissions that nearly all stand out with each other, the largest first.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub rings: Vec<Ring>,
    /// Text held by too many documents to list pair by pair.
    pub common: Vec<CommonText>,
    /// Text that many submissions have, such as the assignment. The most text comes first.
    pub widespread: Vec<WidespreadText>,
    /// Data, printed output, versions of a starter and variants of a task that only a few submissions have.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub supplied: Vec<WidespreadText>,
    /// The files and pictures that several submissions have, byte for byte. Those of one set of submissions are together.
    pub same_files: Vec<SameFile>,
    /// How many more are not listed, because much of the class has them.
    pub same_files_left_out: usize,
    /// Files that were wanted but not compared.
    pub skipped: Vec<Skipped>,
    /// Files and folders that were not wanted.
    pub passed_over: Vec<PassedOver>,
    /// Whether anything suggests that the documents are a class's work.
    #[serde(skip)]
    pub(crate) is_class: bool,
    /// Whether it is a comparison of two inputs, which were not divided into submissions.
    #[serde(skip)]
    pub(crate) is_pair: bool,
    #[serde(skip)]
    pub(crate) intake: Intake,
}

/// Two students who stand out together in several exercises.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Recurring {
    /// The name that the first goes by in every exercise.
    pub a: String,
    /// The second's.
    pub b: String,
    /// Those exercises.
    pub exercises: Vec<String>,
}

/// The files of one student or folder, which are scored together and never compared with each other.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Submission {
    /// The name that pairs call it by.
    pub name: String,
    /// Whether it was only compared against, as a possible source.
    pub against: bool,
    /// The share of its tokens that match in any pair; `None` if it has nothing readable.
    pub coverage: Option<f64>,
    /// The paths of its files that were compared.
    pub files: Vec<String>,
    /// The paths of those that were skipped.
    pub skipped: Vec<String>,
    #[serde(skip)]
    pub(crate) student: Option<Student>,
    /// Whether a course site or a table named it. Unlike `student`, this stays in an anonymous report.
    #[serde(skip)]
    pub(crate) is_named: bool,
}

/// A file that was compared.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Document {
    /// The file's path, or the name given with its text.
    pub path: String,
    /// The name of its submission, unless it is one by itself.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub submission: Option<String>,
    /// Whether it was only compared against, as a possible source.
    pub against: bool,
    /// Its programming language, if it is code.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub language: Option<String>,
    /// When it was handed in, as its download or table gives that. Canvas says only "late".
    #[serde(skip_serializing_if = "Option::is_none")]
    pub handed_in: Option<String>,
    /// What the file says about itself, if its format has properties.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub properties: Option<Box<Properties>>,
    /// Its length in tokens, with those set aside.
    pub tokens: usize,
    /// The text that does not count.
    pub set_aside: Vec<SetAside>,
    /// The share of the tokens that count which match in any pair, 0 to 1.
    pub coverage: f64,
    /// The submissions that it matches most, up to 20, largest share first.
    pub sources: Vec<Source>,
    /// How many more submissions it matches.
    pub more_sources: usize,
    /// Things about it that deserve a look.
    pub flags: Vec<Flag>,
    /// The text that locations count characters in. It is not part of the JSON report.
    #[serde(skip)]
    pub text: String,
    /// The byte at which each page starts.
    #[serde(skip)]
    pub(crate) pages: Vec<u32>,
    #[serde(skip)]
    pub(crate) block_quotes: Vec<Span>,
}

impl Document {
    /// The name that pairs call its submission by.
    pub(crate) fn owner(&self) -> &str {
        self.submission.as_ref().unwrap_or(&self.path)
    }
}

/// Something about a document that deserves a look.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Flag {
    /// What was seen.
    pub kind: FlagKind,
    /// The same in words, with the count.
    pub message: String,
    /// How many times it was seen.
    pub count: usize,
    /// The first 100 places.
    pub places: Vec<Location>,
}

/// A submission that has text in common with a document. Which one had it first is not known.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Source {
    /// The submission's name.
    pub name: String,
    /// The share of the document's tokens that match it.
    pub coverage: f64,
    /// The share that matches it and none of the sources listed before it.
    pub added: f64,
}

/// The text of one kind that was set aside in a document.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct SetAside {
    /// Why it was set aside.
    pub kind: Aside,
    /// How many tokens it has.
    pub tokens: usize,
    /// The start and end of each stretch, in characters.
    pub ranges: Vec<[usize; 2]>,
}

/// Two submissions that share text.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Pair {
    /// The first submission's name.
    pub a: String,
    /// The second submission's name.
    pub b: String,
    /// The pair's rank, 0 to 1. Identical submissions score 1.
    pub score: f64,
    /// The share of `a`'s tokens that match `b`.
    pub coverage_a: f64,
    /// The share of `b`'s tokens that match `a`.
    pub coverage_b: f64,
    /// How many of `a`'s tokens match `b`.
    pub matched_tokens: usize,
    /// Whether it needs a look: some of its passages or comments are evidence of copying.
    pub stands_out: bool,
    /// The kinds of evidence for which it stands out. Empty if it does not.
    pub reasons: Vec<Reason>,
    /// The same in a few words, such as "40 lines of code and 9 comments that no one else has".
    #[serde(skip_serializing_if = "Option::is_none")]
    pub summary: Option<String>,
    /// Why it does not stand out, if it does not.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub explanation: Option<Explanation>,
    /// Whether it stands out only because rare words come in the same order, as after a rewrite. That is weaker
    /// evidence than shared sentences.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub reworded: bool,
    /// When the first of `a`'s files that match was handed in, if that is known.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub handed_in_a: Option<String>,
    /// The same for `b`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub handed_in_b: Option<String>,
    /// Whether `b` is a source, given with `against`.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub b_is_source: bool,
    /// What the properties of their files share with each other and with no one else's. It is not evidence.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub shared_properties: Vec<SharedProperty>,
    /// What they share, in the order of `a`.
    pub passages: Vec<Passage>,
    /// How many more passages they share. A very large report leaves out most of those whose text it shows elsewhere,
    /// unless a minimum score is set.
    #[serde(skip_serializing_if = "is_zero")]
    pub passages_left_out: usize,
    /// The first 100 comments that their programs share and hardly any other has.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub comments: Vec<SharedComment>,
}

impl Pair {
    /// How many passages they share, listed or not.
    pub(crate) fn passage_count(&self) -> usize {
        self.passages.len() + self.passages_left_out
    }
}

pub(super) fn is_zero(count: &usize) -> bool {
    *count == 0
}

/// A comment that two programs have, perhaps with some words changed.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct SharedComment {
    /// Its first words in `a`.
    pub excerpt: String,
    /// Where it is in the pair's first submission.
    pub a: Location,
    /// Where it is in the second.
    pub b: Location,
}

/// A stretch of text that two documents share.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Passage {
    /// Whether the two sides are equal.
    pub kind: PassageKind,
    /// How many of its tokens in `a` match.
    pub matched_tokens: usize,
    /// How many submissions, apart from these two, have most of it.
    pub others: usize,
    /// Whether its pair stands out for it. If that is so for only part of it, [`Location::evidence`] says which.
    pub evidence: bool,
    /// Why it is not evidence, if it is not.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub explanation: Option<Explanation>,
    /// Whether one side is at least three times as long as the other. Such a passage is weak evidence.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub possible_summary: bool,
    /// Its first words in `a`.
    pub excerpt: String,
    /// Where it is in the pair's first submission.
    pub a: Location,
    /// Where it is in the second.
    pub b: Location,
    #[serde(skip)]
    pub(crate) holders: PassageHolders,
    /// If only part of it is evidence, who has most of that part.
    #[serde(skip)]
    pub(crate) evidence_holders: Option<Box<PassageHolders>>,
}

/// The submissions, apart from a pair, that have most of a passage. Only the HTML report names them.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct PassageHolders {
    pub count: usize,
    /// For the first few of them, the index of their first file in [`Report::documents`]. Sources come first.
    pub documents: Box<[u32]>,
}

/// How alike the two sides of a passage are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum PassageKind {
    /// The same tokens in the same order.
    Verbatim,
    /// Words were changed, added, dropped or moved.
    Edited,
}

/// A place in a document's text.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Location {
    /// The document's path.
    pub path: String,
    /// The first character, counting Unicode characters from 0.
    pub start: usize,
    /// The character after the last.
    pub end: usize,
    /// The line of the first character, counting from 1.
    pub line: usize,
    /// The line of the last character.
    pub end_line: usize,
    /// The page or slide of the first character, counting from 1, if the document has them.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub page: Option<usize>,
    /// The row, counting from 1, if the document is one text of a table.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub row: Option<u32>,
    /// That text's column.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub column: Option<Box<str>>,
    /// In an edited passage, the start and end of each stretch that matched. The rest was changed.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub matched: Vec<[usize; 2]>,
    /// In edited code, the start and end of each matched name or literal that is written differently.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub renamed: Vec<[usize; 2]>,
    /// In a passage that is only partly evidence, the start and end of each stretch that is.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub evidence: Vec<[usize; 2]>,
    /// Set if this side of a passage stands in a quotation or in a reference list.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub within: Option<Aside>,
    #[serde(skip)]
    pub(crate) document: usize,
    #[serde(skip)]
    pub(crate) bytes: Span,
}

impl Location {
    pub(crate) fn shares_line_with(&self, other: &Self) -> bool {
        self.document == other.document && self.line <= other.end_line && other.line <= self.end_line
    }
}

/// Submissions that are linked by a chain of pairs, or are identical.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Group {
    /// The submissions' names.
    pub members: Vec<String>,
    /// For more than 100 identical submissions, the one that stands for the rest in `pairs`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub representative: Option<String>,
}

/// Submissions that nearly all stand out with each other. Their pairs are among the report's.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Ring {
    /// The submissions' names.
    pub members: Vec<String>,
    /// Some text that only they have, if there is any.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub quote: Option<RingQuote>,
}

/// Text that no one outside a ring has.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct RingQuote {
    /// Its first words.
    pub excerpt: String,
    /// How many members have it.
    pub submissions: usize,
    /// Where one of them has it.
    pub location: Location,
}

/// Text that more than 100 documents hold, such as a licence header.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct CommonText {
    /// Its first words.
    pub excerpt: String,
    /// Its length in tokens, at its first location.
    pub tokens: usize,
    /// How many documents hold it.
    pub documents: usize,
    /// Every place that holds it.
    pub locations: Vec<Location>,
}

/// Text that five or more submissions have, or most of a small class. Also supplied material that fewer have.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct WidespreadText {
    /// Some of its words, which every holder has.
    pub excerpt: String,
    /// How many of its tokens a typical holder has.
    pub tokens: usize,
    /// How many submissions have it.
    pub submissions: usize,
    /// Those submissions.
    pub holders: Vec<Holder>,
    /// Every place that has some of it.
    pub locations: Vec<Location>,
}

/// A submission that has a widespread text.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Holder {
    /// The submission's name.
    pub name: String,
    /// The share of its tokens that are this text.
    pub coverage: f64,
}

impl Report {
    /// Why nothing was compared, if that is so.
    pub(crate) fn nothing_compared(&self) -> Option<&Notice> {
        self.notices.iter().find(|notice| notice.kind == NoticeKind::NothingCompared)
    }

    /// The submissions of which nothing was compared, other than rows whose answers are merely short.
    pub fn not_checked(&self) -> impl Iterator<Item = &Submission> {
        let unread = self.submissions.iter().filter(|submission| submission.files.is_empty());
        unread.filter(|submission| self.tables.is_empty() || !submission.skipped.is_empty())
    }

    /// The text at one of this report's locations; empty for a location from another report.
    pub fn text_at(&self, location: &Location) -> &str {
        let document = self.documents.get(location.document);
        document.and_then(|document| document.text.get(crate::util::ranges::index(&location.bytes))).unwrap_or_default()
    }
}
