//! Honest and copied answers to the same question.

use std::path::Path;

use shingler::{Input, Scan, Settings};

use super::{Outcome, find_pair, labels, subfolders};

/// Whether each pair was listed.
#[derive(Default)]
pub struct Listed {
    pub honest: Vec<bool>,
    pub copied: Vec<bool>,
}

/// `adjust` may change each scan before it runs.
pub fn listed(folder: &Path, adjust: impl Fn(Scan) -> Scan) -> Outcome<Listed> {
    let mut listed = Listed::default();
    for task in subfolders(folder)? {
        let report = adjust(Scan::new(Settings::default()).input(Input::path(task.join("files")))).run()?;
        let files = labels(&task)?;
        for (rank, a) in files.iter().enumerate() {
            for b in &files[rank + 1..] {
                let is_listed = find_pair(&report, &a[0], &b[0]).is_some();
                match [a[1].as_str(), b[1].as_str()] {
                    ["non" | "orig", "non" | "orig"] => listed.honest.push(is_listed),
                    ["orig", _] | [_, "orig"] => listed.copied.push(is_listed),
                    _ => {}
                }
            }
        }
    }
    Ok(listed)
}
