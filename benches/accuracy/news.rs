//! Whether reuse of an agency's story stands out, and an independent report of the same event does not.

use std::path::Path;

use shingler::{Input, Scan, Settings};

use crate::Figure;
use crate::labelled::{Outcome, find_pair, labels};

pub fn measure(folder: &Path) -> Outcome<Vec<Figure>> {
    let scan = Scan::new(Settings::default()).input(Input::path(folder.join("susp")));
    let (report, rows) = (scan.against(Input::path(folder.join("src"))).run()?, labels(folder)?);
    let [wholly, partly, independent] = ["WD", "PD", "ND"].map(|label| {
        let stories: Vec<_> = rows.iter().filter(|row| row[2] == label).collect();
        let stands_out = |row: &&&Vec<String>| find_pair(&report, &row[0], &row[1]).is_some_and(|pair| pair.stands_out);
        stories.iter().filter(stands_out).count() as f64 / stories.len() as f64
    });
    println!("news    {:.1}% of partly derived stories stand out", 100.0 * partly);
    Ok(vec![
        Figure { name: "wholly derived stories that stand out".into(), value: wholly, floor: 0.8 },
        Figure { name: "independent stories left alone".into(), value: 1.0 - independent, floor: 0.85 },
    ])
}
