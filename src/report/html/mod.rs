//! One HTML file that holds the report, the texts and a viewer for them.

pub(crate) mod shell;

use std::collections::BTreeMap;
use std::io::{self, Write};

use rustc_hash::FxHashSet;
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

/// In the order that they need each other.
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

/// Pairs are kept, first those that stand out and then by score, until they or their submissions' texts come to this much.
const PAIR_BYTES: usize = 6 << 20;
const TEXT_BYTES: usize = 24 << 20;

#[derive(Serialize)]
struct Data<'a> {
    report: ReportView<'a, &'a [Document], Vec<&'a Pair>>,
    /// One for each document; `None` if it is in no pair that was kept.
    texts: Vec<Option<Text<'a>>>,
    attention: Attention<'a>,
    /// How many pairs stand out, counting those that were not kept.
    standing_out: usize,
    explanations: Vec<Explained>,
    /// What to call the files that go by a student's name.
    labels: BTreeMap<&'a str, String>,
    pairs_cut: usize,
    cautions: Vec<String>,
    /// What was made of the inputs.
    notes: Vec<String>,
}

#[derive(Serialize)]
struct Explained {
    name: &'static str,
    words: &'static str,
    pairs: usize,
}

#[derive(Serialize)]
struct Text<'a> {
    text: &'a str,
    pages: Vec<usize>,
    /// Quotations and reference lists.
    cited: Vec<[usize; 2]>,
}

pub(super) fn write(report: &Report, out: &mut impl Write) -> io::Result<()> {
    let lines = SCRIPTS.iter().flat_map(|script| script.lines()).filter(|line| !line.starts_with("import "));
    let script: String = lines.flat_map(|line| [line.strip_prefix("export ").unwrap_or(line), "\n"]).collect();
    let data = serde_json::to_string(&data(report)?)?.replace('<', "\\u003c");
    let body = format!("{VIEW}\n<script id=\"data\" type=\"application/json\">{data}</script>");
    shell::write("Similarity report", &body, &script, out)
}

fn data(report: &Report) -> io::Result<Data<'_>> {
    let mut text_sizes = rustc_hash::FxHashMap::<&str, usize>::default();
    report
        .documents
        .iter()
        .for_each(|document| *text_sizes.entry(document.owner()).or_default() += document.text.len());
    let (mut shown, mut pairs, mut pair_bytes, mut text_bytes) = (FxHashSet::default(), Vec::new(), 0, 0);
    let (standing_out, explained): (Vec<&Pair>, Vec<&Pair>) = report.pairs.iter().partition(|pair| pair.stands_out);
    for &pair in standing_out.iter().chain(&explained) {
        let names = [pair.a.as_str(), pair.b.as_str()];
        pair_bytes += serde_json::to_vec(pair)?.len();
        text_bytes +=
            names.iter().filter(|name| !shown.contains(*name)).filter_map(|name| text_sizes.get(name)).sum::<usize>();
        if !pairs.is_empty() && (pair_bytes > PAIR_BYTES || text_bytes > TEXT_BYTES) {
            break;
        }
        shown.extend(names);
        pairs.push(pair);
    }
    let describe = |(explanation, pairs)| {
        let (name, words) = attention::describe(explanation);
        Explained { name, words, pairs }
    };
    let texts =
        report.documents.iter().map(|document| shown.contains(document.owner()).then(|| text(document))).collect();
    let alone = || format!("There was nothing to compare the one submission with.{}", summary::advice_for_one(report));
    Ok(Data {
        pairs_cut: report.pairs.len() - pairs.len(),
        cautions: summary::cautions(report),
        notes: summary::is_alone(report).then(alone).into_iter().chain(summary::layout_notes(report)).collect(),
        attention: Attention::new(&pairs),
        standing_out: standing_out.len(),
        explanations: attention::explained(report).into_iter().map(describe).collect(),
        labels: DisplayNames::new(report).student_file_labels().collect(),
        report: ReportView::new(report, &report.documents, pairs),
        texts,
    })
}

fn text(document: &Document) -> Text<'_> {
    let locator = Locator::new(&document.text);
    let kinds = [Aside::Quotes, Aside::References].into_iter().filter(|_| document.language.is_none());
    let cited =
        kinds.flat_map(|kind| aside::marked(kind, &document.text, &document.block_quotes).iter().collect::<Vec<_>>());
    Text {
        text: &document.text,
        pages: document.pages.iter().map(|&start| locator.character(start.min(document.text.len() as u32))).collect(),
        cited: cited.map(|bytes| [bytes.start, bytes.end].map(|byte| locator.character(byte))).collect(),
    }
}
