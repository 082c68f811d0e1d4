//! One HTML file that holds the report, the texts and a viewer for them.

mod digests;
mod fit;
pub(crate) mod shell;

use std::collections::BTreeMap;
use std::io::{self, Write};

use rustc_hash::{FxHashMap, FxHashSet};
use serde::Serialize;

use self::fit::{KeptPair, Selection};
use super::attention::{self, Attention};
use super::locate::Locator;
use super::model::PassageHolders;
use super::names::DisplayNames;
use super::skipped::{self, SkippedGroup};
use super::view::ReportView;
use super::{Aside, Document, Pair, Passage, Report, division, summary};
use crate::collection::FolderLayout;
use crate::judge::aside;

const VIEW: &str = "<main id=\"view\" tabindex=\"-1\">
<noscript>This report needs JavaScript. Save the file, and open it in a web browser.</noscript>
</main>
<script id=\"marks\" type=\"application/json\">{}</script>";

/// The viewer's modules, which are joined into one script. Each comes after those that it imports.
const SCRIPTS: &[&str] = &[
    include_str!("collections.js"),
    include_str!("dom.js"),
    include_str!("model.js"),
    include_str!("context.js"),
    include_str!("place.js"),
    include_str!("digest.js"),
    include_str!("work.js"),
    include_str!("marks.js"),
    include_str!("marking.js"),
    include_str!("taken.js"),
    include_str!("charts.js"),
    include_str!("search.js"),
    include_str!("list.js"),
    include_str!("notices.js"),
    include_str!("skipped.js"),
    include_str!("browse.js"),
    include_str!("overview.js"),
    include_str!("alignment.js"),
    include_str!("text.js"),
    include_str!("pane.js"),
    include_str!("passages.js"),
    include_str!("aside.js"),
    include_str!("excerpts.js"),
    include_str!("side_by_side.js"),
    include_str!("passage_list.js"),
    include_str!("matching_files.js"),
    include_str!("printout.js"),
    include_str!("pair.js"),
    include_str!("submission.js"),
    include_str!("viewer.js"),
    include_str!("main.js"),
];

/// What the page embeds as JSON for the viewer.
#[derive(Serialize)]
struct ViewerData<'a> {
    report: ReportView<'a, &'a [Document], &'a [KeptPair<'a>]>,
    /// One for each document; `None` if no pair of its submission was kept with passages.
    texts: Vec<Option<StoredText<'a>>>,
    attention: Attention<'a>,
    /// How many pairs stand out. All of them are kept.
    standing_out: usize,
    explanations: Vec<ExplanationCount>,
    /// The words for each explanation that a passage has, by its name.
    passage_explanations: BTreeMap<&'static str, &'static str>,
    /// For each passage of each pair, who else has it, or who has its evidence if that is only a part of it.
    holders: Vec<Vec<&'a PassageHolders>>,
    /// Whether more than two submissions were compared.
    has_others: bool,
    /// Whether anything suggests that the documents are a class's work.
    is_class: bool,
    /// The label of each file that is shown under its student's name, by path.
    labels: BTreeMap<&'a str, String>,
    /// The digests under which marks are stored, by the name of a submission.
    digests: BTreeMap<&'a str, digests::Digests>,
    /// How many pairs score 0%, 1% and so on, counting those that did not fit.
    pairs_by_percent: Vec<usize>,
    /// How many explained pairs did not fit in the page.
    pairs_cut: usize,
    /// How many of those each submission is in.
    pairs_cut_by_submission: Vec<(&'a str, usize)>,
    skipped_groups: Vec<SkippedGroup>,
    /// The skipped files that are submissions by themselves, by index.
    skipped_submissions: Vec<usize>,
    cautions: Vec<String>,
    /// How the inputs were understood, such as which columns of a table were read.
    notes: Vec<String>,
    /// How the files were divided into submissions, unless this is a comparison of two.
    division: Option<String>,
    /// Whether files were compared one by one, in folders that may be students'. The web page then asks.
    may_be_by_folder: bool,
    /// All the columns of the first table, which the web page offers.
    table_columns: &'a [String],
}

/// A reason for not standing out, and how many pairs have it.
#[derive(Serialize)]
struct ExplanationCount {
    name: &'static str,
    words: &'static str,
    pairs: usize,
}

#[derive(Serialize)]
#[serde(untagged)]
enum StoredText<'a> {
    Here(ViewerText<'a>),
    /// The index of an earlier document with the same text.
    SameAs(usize),
}

#[derive(Serialize)]
struct ViewerText<'a> {
    text: &'a str,
    /// The character at which each page starts.
    pages: Vec<usize>,
    /// The start and end of each quotation and reference list, in characters.
    cited: Vec<[usize; 2]>,
}

pub(super) fn write(report: &Report, out: &mut impl Write) -> io::Result<()> {
    let lines = SCRIPTS.iter().flat_map(|script| script.lines()).filter(|line| !line.starts_with("import "));
    let script: String = lines.flat_map(|line| [line.strip_prefix("export ").unwrap_or(line), "\n"]).collect();
    let selection = fit::select(report)?;
    // With `<` escaped, no text can close the script element.
    let data = serde_json::to_string(&data(report, &selection))?.replace('<', "\\u003c");
    let body = format!("{VIEW}\n<script id=\"data\" type=\"application/json\">{data}</script>");
    shell::write("Similarity report", &body, &script, out)
}

fn data<'a>(report: &'a Report, selection: &'a Selection) -> ViewerData<'a> {
    let pairs: Vec<&Pair> = selection.pairs.iter().map(|kept| &*kept.pair).collect();
    let mut cut_counts = BTreeMap::<&str, usize>::new();
    for name in selection.cut.iter().flat_map(|pair| [&pair.a, &pair.b]) {
        *cut_counts.entry(name).or_default() += 1;
    }
    let describe = |(explanation, pairs)| {
        let (name, words) = attention::describe(explanation);
        ExplanationCount { name, words, pairs }
    };
    let passages = pairs.iter().flat_map(|pair| &pair.passages);
    ViewerData {
        pairs_by_percent: pairs_by_percent(report),
        pairs_cut: selection.cut.len(),
        pairs_cut_by_submission: cut_counts.into_iter().collect(),
        skipped_groups: skipped::by_cause(&report.skipped),
        skipped_submissions: (0..report.skipped.len()).filter(|&file| report.skipped[file].is_submission).collect(),
        cautions: summary::cautions(report),
        notes: summary::layout_notes(report),
        division: (!report.is_pair).then(|| division::describe(report)),
        may_be_by_folder: report.intake.folder_layout == FolderLayout::Possible && report.exercises.is_empty(),
        table_columns: report.tables.first().map_or(&[], |table| &table.columns),
        attention: Attention::new(report, &pairs),
        standing_out: pairs.iter().filter(|pair| pair.stands_out).count(),
        explanations: attention::explained(report).into_iter().map(describe).collect(),
        passage_explanations: passages.filter_map(|passage| passage.explanation).map(attention::describe).collect(),
        holders: pairs.iter().map(|pair| pair.passages.iter().map(holders).collect()).collect(),
        is_class: report.is_class,
        has_others: summary::has_others(report),
        digests: digests::of_submissions(report),
        labels: DisplayNames::new(report).student_file_labels().collect(),
        report: ReportView::new(report, &report.documents, &selection.pairs),
        texts: texts(report, &selection.shown),
    }
}

/// The texts of the submissions that are shown. A text that many have, such as a starter's file, is stored once.
fn texts<'a>(report: &'a Report, shown: &FxHashSet<&str>) -> Vec<Option<StoredText<'a>>> {
    let mut first_with = FxHashMap::default();
    let store = |(number, document): (usize, &'a Document)| {
        if !shown.contains(document.owner()) {
            return None;
        }
        let content = (&document.text, &document.pages, &document.block_quotes, document.language.is_some());
        let first = *first_with.entry(content).or_insert(number);
        Some(if first == number { StoredText::Here(text(document)) } else { StoredText::SameAs(first) })
    };
    report.documents.iter().enumerate().map(store).collect()
}

fn pairs_by_percent(report: &Report) -> Vec<usize> {
    let mut counts = vec![0; 101];
    for pair in &report.pairs {
        // Without the addition, 0.29 would count as 28%.
        counts[((pair.score * 100.0 + 1e-6) as usize).min(100)] += 1;
    }
    counts
}

fn holders(passage: &Passage) -> &PassageHolders {
    passage.evidence_holders.as_deref().unwrap_or(&passage.holders)
}

fn text(document: &Document) -> ViewerText<'_> {
    let locator = Locator::new(&document.text);
    let kinds = [Aside::Quotes, Aside::References].into_iter().filter(|_| document.language.is_none());
    let cited =
        kinds.flat_map(|kind| aside::marked(kind, &document.text, &document.block_quotes).iter().collect::<Vec<_>>());
    ViewerText {
        text: &document.text,
        pages: document.pages.iter().map(|&start| locator.character(start.min(document.text.len() as u32))).collect(),
        cited: cited.map(|bytes| [bytes.start, bytes.end].map(|byte| locator.character(byte))).collect(),
    }
}
