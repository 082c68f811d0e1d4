//! Plagdet on the PAN 2013 text alignment corpus, as defined by Potthast et al., 2010.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::ops::Range;
use std::path::Path;

use rayon::prelude::*;
use shingler::archive::Archive;
use shingler::report::Pair;
use shingler::{Input, Scan, Settings};

use crate::{Figure, Outcome, file_name, labels};

/// Characters of the suspicious document and of the source.
type Case = [Range<usize>; 2];

struct Labelled {
    files: (String, String),
    kind: String,
    cases: Vec<Case>,
}

pub fn measure(folder: &Path) -> Outcome<Vec<Figure>> {
    let mut pairs = BTreeMap::new();
    for row in labels(folder)? {
        let files = (row[0].clone(), row[1].clone());
        let pair = pairs.entry(files.clone()).or_insert(Labelled { files, kind: row[2].clone(), cases: Vec::new() });
        if let [a, b, c, d] = row[3..].iter().map(|offset| offset.parse()).collect::<Result<Vec<_>, _>>()?[..] {
            pair.cases.push([a..b, c..d]);
        }
    }
    let pairs: Vec<Labelled> = pairs.into_values().collect();
    let (suspects, sources) = (folder.join("susp"), folder.join("src"));

    let compare = |pair: &Labelled| -> Outcome<Vec<Case>> {
        let scan = Scan::pair(
            Input::path(suspects.join(&pair.files.0)),
            Input::path(sources.join(&pair.files.1)),
            Settings::default(),
        );
        Ok(scan.run()?.pairs.iter().flat_map(detections).collect())
    };
    let compared = pairs.par_iter().map(compare).collect::<Outcome<Vec<_>>>()?;

    let scan = |against: &Path| -> Outcome<Vec<Vec<Case>>> {
        let report =
            Scan::new(Settings::default()).input(Input::path(&suspects)).against(Input::path(against)).run()?;
        let by_files: HashMap<_, _> =
            report.pairs.iter().map(|pair| ((file_name(&pair.a), file_name(&pair.b)), pair)).collect();
        Ok(pairs
            .iter()
            .map(|Labelled { files, .. }| {
                by_files.get(&(&*files.0, &*files.1)).map_or(Vec::new(), |pair| detections(pair))
            })
            .collect())
    };
    let scratch = tempfile::tempdir()?;
    let archive = scratch.path().join("sources.db");
    Archive::open_or_create(&archive)?.add(std::slice::from_ref(&sources), "", &Settings::default(), |_| {})?;
    let (scanned, archived) = (scan(&sources)?, scan(&archive)?);

    Ok(vec![
        Figure { name: "plagdet, pair by pair".into(), value: table("compare", &pairs, &compared), floor: 0.93 },
        Figure { name: "plagdet, from one scan".into(), value: table("scan", &pairs, &scanned), floor: 0.92 },
        Figure { name: "plagdet, against an archive".into(), value: table("archive", &pairs, &archived), floor: 0.92 },
    ])
}

fn detections(pair: &Pair) -> Vec<Case> {
    pair.passages.iter().map(|passage| [passage.a.start..passage.a.end, passage.b.start..passage.b.end]).collect()
}

/// Prints a row for each kind of case, and returns the plagdet of all.
fn table(command: &str, pairs: &[Labelled], found: &[Vec<Case>]) -> f64 {
    let row = |name: &str, wanted: &dyn Fn(&Labelled) -> bool| {
        let results: Vec<_> = pairs
            .iter()
            .zip(found)
            .filter(|(pair, _)| wanted(pair))
            .map(|(pair, found)| (&pair.cases[..], &found[..]))
            .collect();
        if results.iter().all(|(cases, _)| cases.is_empty()) {
            let flagged = results.iter().filter(|(_, found)| !found.is_empty()).count();
            println!("{command:8}{name:26}{flagged} of {} pairs listed", results.len());
            return 0.0;
        }
        let recall = mean(results.iter().flat_map(|(cases, found)| cases.iter().map(|case| covered(case, found))));
        let precision =
            mean(results.iter().flat_map(|(cases, found)| found.iter().map(|detection| covered(detection, cases))));
        let pieces =
            results.iter().flat_map(|(cases, found)| cases.iter().map(|case| touching(case, found).count() as f64));
        let granularity = mean(pieces.filter(|&pieces| pieces > 0.0));
        let plagdet = 2.0 * precision * recall / (precision + recall) / (1.0 + granularity).log2();
        println!(
            "{command:8}{name:26}plagdet {plagdet:.3}  recall {recall:.3}  precision {precision:.3}  granularity {granularity:.3}"
        );
        plagdet
    };
    for kind in pairs.iter().map(|pair| &pair.kind).collect::<BTreeSet<_>>() {
        row(kind, &|pair| pair.kind == *kind);
    }
    row("odd-numbered suspects", &|pair| pair.files.0.trim_end_matches(".txt").ends_with(['1', '3', '5', '7', '9']));
    row("all", &|_| true)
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
