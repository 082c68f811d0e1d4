//! How many rewritten texts are found.

use std::path::Path;

use crate::Figure;
use crate::labelled::Outcome;
use crate::labelled::rewrites::{Found, found, mean};

pub fn measure(folder: &Path) -> Outcome<Vec<Figure>> {
    let sets = found(folder, |scan| scan)?;
    for Found { set, listed, standing_out } in &sets {
        println!("rewrite {set:28}{:5.1}% are listed, and {:.1}% stand out", 100.0 * listed, 100.0 * standing_out);
    }
    Ok(vec![
        Figure { name: "rewrites listed".into(), value: mean(&sets, |set| set.listed), floor: 0.95 },
        Figure { name: "rewrites that stand out".into(), value: mean(&sets, |set| set.standing_out), floor: 0.87 },
    ])
}
