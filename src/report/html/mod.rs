//! One HTML file that holds the report, the texts and a viewer for them.

pub(crate) mod shell;

use std::collections::BTreeMap;
use std::io::{self, Write};

use rustc_hash::{FxHashMap, FxHashSet};
use serde::Serialize;

use super::attention::{self, Attention};
use super::locate::Locator;
use super::names::DisplayNames;
use super::view::ReportView;
use super::{Aside, Document, Pair, Report, summary};
use crate::judge::aside;

const VIEW: &str = "<main id=\"view\" tabindex=\"-1\">
<noscript>This report needs JavaScript. Save the file, and open it in a web browser.</noscript>
</main>
<script id=\"marks\" type=\"application/json\">{}</script>";

/// The viewer's modules, which are joined into one script. Each comes after those that it imports.
const SCRIPTS: [&str; 12] = [
    include_str!("dom.js"),
    include_str!("model.js"),
    include_str!("marks.js"),
    include_str!("marking.js"),
    include_str!("text.js"),
    include_str!("charts.js"),
    include_str!("list.js"),
    include_str!("notices.js"),
    include_str!("overview.js"),
    include_str!("detail.js"),
    include_str!("viewer.js"),
    include_str!("main.js"),
];

/// Limits on the JSON of the pairs in the page, and on the texts of their submissions. See [`pairs_that_fit`].
const MAX_PAIR_BYTES: usize = 6 << 20;
const MAX_TEXT_BYTES: usize = 24 << 20;

/// What the page embeds as JSON for the viewer.
#[derive(Serialize)]
struct ViewerData<'a> {
    report: ReportView<'a, &'a [Document], Vec<&'a Pair>>,
    /// One for each document; `None` if it is in no pair that was kept.
    texts: Vec<Option<ViewerText<'a>>>,
    attention: Attention<'a>,
    /// How many pairs stand out, counting those that were not kept.
    standing_out: usize,
    explanations: Vec<ExplanationCount>,
    /// The words for each explanation that a passage has, by its name.
    passage_explanations: BTreeMap<&'static str, &'static str>,
    /// Whether more than two submissions were compared.
    has_others: bool,
    /// The label of each file that is shown under its student's name, by path.
    labels: BTreeMap<&'a str, String>,
    /// How many pairs did not fit in the page.
    pairs_cut: usize,
    cautions: Vec<String>,
    /// How the inputs were understood, such as how files were grouped into submissions.
    notes: Vec<String>,
}

/// A reason for not standing out, and how many pairs have it.
#[derive(Serialize)]
struct ExplanationCount {
    name: &'static str,
    words: &'static str,
    pairs: usize,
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
    // With `<` escaped, no text can close the script element.
    let data = serde_json::to_string(&data(report)?)?.replace('<', "\\u003c");
    let body = format!("{VIEW}\n<script id=\"data\" type=\"application/json\">{data}</script>");
    shell::write("Similarity report", &body, &script, out)
}

/// The first pairs that fit within the size limits, but at least one, and the names of their submissions.
fn pairs_that_fit<'a>(
    report: &'a Report,
    candidates: impl Iterator<Item = &'a Pair>,
) -> io::Result<(Vec<&'a Pair>, FxHashSet<&'a str>)> {
    let mut text_sizes = FxHashMap::<&str, usize>::default();
    for document in &report.documents {
        *text_sizes.entry(document.owner()).or_default() += document.text.len();
    }
    let (mut pairs, mut shown) = (Vec::new(), FxHashSet::default());
    let (mut pair_bytes, mut text_bytes) = (0, 0);
    for pair in candidates {
        let names = [pair.a.as_str(), pair.b.as_str()];
        pair_bytes += serde_json::to_vec(pair)?.len();
        let new_names = names.iter().filter(|name| !shown.contains(*name));
        text_bytes += new_names.filter_map(|name| text_sizes.get(name)).sum::<usize>();
        if !pairs.is_empty() && (pair_bytes > MAX_PAIR_BYTES || text_bytes > MAX_TEXT_BYTES) {
            break;
        }
        shown.extend(names);
        pairs.push(pair);
    }
    Ok((pairs, shown))
}

fn data(report: &Report) -> io::Result<ViewerData<'_>> {
    // The pairs that stand out come first. Each part stays in the order of its scores.
    let (standing_out, explained): (Vec<&Pair>, Vec<&Pair>) = report.pairs.iter().partition(|pair| pair.stands_out);
    let (pairs, shown) = pairs_that_fit(report, standing_out.iter().chain(&explained).copied())?;
    let describe = |(explanation, pairs)| {
        let (name, words) = attention::describe(explanation);
        ExplanationCount { name, words, pairs }
    };
    let texts =
        report.documents.iter().map(|document| shown.contains(document.owner()).then(|| text(document))).collect();
    let alone = || format!("There was nothing to compare the one submission with.{}", summary::advice_for_one(report));
    let passages = pairs.iter().flat_map(|pair| &pair.passages);
    Ok(ViewerData {
        pairs_cut: report.pairs.len() - pairs.len(),
        cautions: summary::cautions(report),
        notes: summary::is_alone(report).then(alone).into_iter().chain(summary::layout_notes(report)).collect(),
        attention: Attention::new(report, &pairs),
        standing_out: standing_out.len(),
        explanations: attention::explained(report).into_iter().map(describe).collect(),
        passage_explanations: passages.filter_map(|passage| passage.explanation).map(attention::describe).collect(),
        has_others: summary::has_others(report),
        labels: DisplayNames::new(report).student_file_labels().collect(),
        report: ReportView::new(report, &report.documents, pairs),
        texts,
    })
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
