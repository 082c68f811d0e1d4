//! How well `score` ranks copied programs above honest ones.

use std::path::Path;

use shingler::{Input, Scan, Settings};

use crate::Figure;
use crate::labelled::{Outcome, find_pair, labels, subfolders};

const FLOORS: [(&str, f64); 6] = [
    ("conplag-notemplate", 0.92),
    ("conplag-raw", 0.88),
    ("irplag", 0.89),
    ("obf-gptobf", 0.95),
    ("obf-insert", 0.99),
    ("obf-refactor", 0.99),
];

pub fn measure(folder: &Path) -> Outcome<Vec<Figure>> {
    let mut settings = Settings::default();
    settings.min_score = Some(0.0);
    let mut figures = Vec::new();
    for (set, floor) in FLOORS {
        let mut scored = Vec::new();
        for task in subfolders(&folder.join(set))? {
            let report = Scan::new(settings.clone()).input(Input::path(task.join("files"))).run()?;
            scored.extend(
                labels(&task)?
                    .iter()
                    .map(|row| (find_pair(&report, &row[0], &row[1]).map_or(0.0, |pair| pair.score), row[2] == "1")),
            );
        }
        figures.push(Figure { name: format!("average precision, {set}"), value: average_precision(scored), floor });
    }
    Ok(figures)
}

/// Of scores, each with whether its pair is a copy. Equal scores count as one step.
fn average_precision(mut scored: Vec<(f64, bool)>) -> f64 {
    scored.sort_by(|x, y| y.0.total_cmp(&x.0));
    let (mut total, mut copies, mut seen) = (0.0, 0.0, 0.0);
    for tied in scored.chunk_by(|x, y| x.0 == y.0) {
        let found = tied.iter().filter(|row| row.1).count() as f64;
        (copies, seen) = (copies + found, seen + tied.len() as f64);
        total += found * copies / seen;
    }
    total / copies
}
