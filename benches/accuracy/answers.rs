//! Honest and copied answers to the same question.

use std::path::Path;

use crate::Figure;
use crate::labelled::Outcome;
use crate::labelled::answers::{Listed, listed};

pub fn measure(folder: &Path) -> Outcome<Vec<Figure>> {
    let Listed { honest, copied } = listed(folder, |scan| scan)?;
    let honest: Vec<bool> = honest.iter().map(|is_listed| !is_listed).collect();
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
