//! Honest and copied answers to the same question.

use std::path::Path;

use shingler::{Input, Scan, Settings};

use crate::{Figure, Outcome, find_pair, labels, subfolders};

pub fn measure(folder: &Path) -> Outcome<Vec<Figure>> {
    let (mut honest, mut copied) = (Vec::new(), Vec::new());
    for task in subfolders(folder)? {
        let report = Scan::new(Settings::default()).input(Input::path(task.join("files"))).run()?;
        let files = labels(&task)?;
        for (rank, a) in files.iter().enumerate() {
            for b in &files[rank + 1..] {
                let is_listed = find_pair(&report, &a[0], &b[0]).is_some();
                match [a[1].as_str(), b[1].as_str()] {
                    ["non" | "orig", "non" | "orig"] => honest.push(!is_listed),
                    ["orig", _] | [_, "orig"] => copied.push(is_listed),
                    _ => {}
                }
            }
        }
    }
    let figure = |name, outcomes: &[bool], floor| {
        let right = outcomes.iter().filter(|&&is_right| is_right).count();
        Figure {
            name: format!("{name} ({right} of {})", outcomes.len()),
            value: right as f64 / outcomes.len() as f64,
            floor,
        }
    };
    Ok(vec![figure("honest pairs left alone", &honest, 1.0), figure("copies found", &copied, 0.9)])
}
