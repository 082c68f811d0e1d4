//! The PAN 2013 text alignment corpus, and plagdet as defined by Potthast et al., 2010.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::Path;

use rayon::prelude::*;
use shingler::report::Pair;
use shingler::{Input, Scan, Settings};

use super::{Outcome, labels};

/// Characters of the suspicious document and of the source.
pub type Case = [Range<usize>; 2];

pub struct Labelled {
    pub suspect: String,
    pub source: String,
    pub kind: String,
    pub cases: Vec<Case>,
}

impl Labelled {
    /// The weights are fitted on the other half.
    pub fn is_held_out(&self) -> bool {
        self.suspect.trim_end_matches(".txt").ends_with(['1', '3', '5', '7', '9'])
    }
}

pub fn read(folder: &Path) -> Outcome<Vec<Labelled>> {
    let mut pairs = BTreeMap::new();
    for row in labels(folder)? {
        let [suspect, source, kind, offsets @ ..] = &row[..] else { return Err("a label lacks columns".into()) };
        let blank =
            Labelled { suspect: suspect.clone(), source: source.clone(), kind: kind.clone(), cases: Vec::new() };
        let pair = pairs.entry((suspect.clone(), source.clone())).or_insert(blank);
        if let [a, b, c, d] = offsets.iter().map(|offset| offset.parse()).collect::<Result<Vec<_>, _>>()?[..] {
            pair.cases.push([a..b, c..d]);
        }
    }
    Ok(pairs.into_values().collect())
}

/// What a comparison of each pair finds. `adjust` may change each before it runs.
pub fn compare_each(
    folder: &Path,
    pairs: &[Labelled],
    adjust: impl Fn(Scan) -> Scan + Sync,
) -> Outcome<Vec<Vec<Case>>> {
    let compare = |pair: &Labelled| {
        let suspect = Input::path(folder.join("susp").join(&pair.suspect));
        let source = Input::path(folder.join("src").join(&pair.source));
        let report = adjust(Scan::pair(suspect, source, Settings::default())).run()?;
        Ok(report.pairs.iter().flat_map(detections).collect())
    };
    pairs.par_iter().map(compare).collect()
}

pub fn detections(pair: &Pair) -> Vec<Case> {
    pair.passages.iter().map(|passage| [passage.a.start..passage.a.end, passage.b.start..passage.b.end]).collect()
}

pub struct Plagdet {
    recall: f64,
    precision: f64,
    granularity: f64,
}

impl Plagdet {
    /// Of pairs, each with what was found in it.
    pub fn of(results: &[(&Labelled, &Vec<Case>)]) -> Self {
        let cases = || results.iter().flat_map(|(pair, found)| pair.cases.iter().map(move |case| (case, *found)));
        let detections =
            results.iter().flat_map(|(pair, found)| found.iter().map(|detection| (detection, &pair.cases)));
        Self {
            recall: mean(cases().map(|(case, found)| covered(case, found))),
            precision: mean(detections.map(|(detection, cases)| covered(detection, cases))),
            granularity: mean(
                cases().map(|(case, found)| touching(case, found).count() as f64).filter(|&pieces| pieces > 0.0),
            ),
        }
    }

    pub fn value(&self) -> f64 {
        let Self { recall, precision, granularity } = self;
        2.0 * precision * recall / (precision + recall) / (1.0 + granularity).log2()
    }
}

impl std::fmt::Display for Plagdet {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        let (plagdet, Self { recall, precision, granularity }) = (self.value(), self);
        write!(
            formatter,
            "plagdet {plagdet:.3}  recall {recall:.3}  precision {precision:.3}  granularity {granularity:.3}"
        )
    }
}

fn touching<'a>(case: &'a Case, others: &'a [Case]) -> impl Iterator<Item = &'a Case> {
    others
        .iter()
        .filter(|other| (0..2).all(|side| case[side].start < other[side].end && other[side].start < case[side].end))
}

/// The share of a case's characters, on both sides, that the others touching it cover.
fn covered(case: &Case, others: &[Case]) -> f64 {
    let others: Vec<_> = touching(case, others).collect();
    let count =
        |side: usize| case[side].clone().filter(|at| others.iter().any(|other| other[side].contains(at))).count();
    (count(0) + count(1)) as f64 / (case[0].len() + case[1].len()) as f64
}

fn mean(values: impl Iterator<Item = f64>) -> f64 {
    let (sum, count) = values.fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    sum / count
}
