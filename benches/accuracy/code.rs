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
    let (mut figures, mut shares) = (Vec::new(), Vec::new());
    for (set, floor) in FLOORS {
        let (mut scored, mut standing_out) = (Vec::new(), [0.0; 2]);
        for task in subfolders(&folder.join(set))? {
            let report = Scan::new(settings.clone()).input(Input::path(task.join("files"))).run()?;
            for row in labels(&task)? {
                let (pair, is_copy) = (find_pair(&report, &row[0], &row[1]), row[2] == "1");
                scored.push((pair.map_or(0.0, |pair| pair.score), is_copy));
                standing_out[usize::from(is_copy)] += f64::from(pair.is_some_and(|pair| pair.stands_out));
            }
        }
        let labelled = |wanted: bool| scored.iter().filter(|(_, is_copy)| *is_copy == wanted).count() as f64;
        let [others, copies] = [false, true].map(|is_copy| standing_out[usize::from(is_copy)] / labelled(is_copy));
        println!("code    {set:28}{:5.1}% of copies stand out, and {:.1}% of others", 100.0 * copies, 100.0 * others);
        // Most of each of this set's classes is one program, which no real class is.
        if set != "irplag" {
            shares.push((copies, others));
        }
        figures.push(Figure { name: format!("average precision, {set}"), value: average_precision(scored), floor });
    }
    let mean = |share: fn(&(f64, f64)) -> f64| shares.iter().map(share).sum::<f64>() / shares.len() as f64;
    figures.push(Figure {
        name: "copied programs that stand out".into(),
        value: mean(|&(copies, _)| copies),
        floor: 0.7,
    });
    figures.push(Figure {
        name: "other programs left alone".into(),
        value: 1.0 - mean(|&(_, others)| others),
        floor: 0.99,
    });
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
