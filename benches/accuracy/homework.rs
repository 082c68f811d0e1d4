//! Who stands out in large classes of programs, against the groups that their teachers accused.

use std::collections::BTreeSet;
use std::path::Path;

use shingler::{Input, Scan, Settings};

use crate::Figure;
use crate::labelled::{Outcome, file_name, labels, subfolders};

/// Students of one kind, and how many of them stand out.
#[derive(Clone, Copy, Default)]
struct Count {
    all: usize,
    standing_out: usize,
}

fn share(counts: &[Count]) -> f64 {
    let sum = |field: fn(&Count) -> usize| counts.iter().map(field).sum::<usize>() as f64;
    sum(|count| count.standing_out) / sum(|count| count.all)
}

pub fn measure(folder: &Path) -> Outcome<Vec<Figure>> {
    let (mut accused, mut others) = (Vec::new(), Vec::new());
    for task in subfolders(folder)? {
        let rows = labels(&task)?;
        let copies: BTreeSet<[&str; 2]> =
            rows.iter().flat_map(|row| [[&*row[0], &*row[1]], [&*row[1], &*row[0]]]).collect();
        let report = Scan::new(Settings::default()).input(Input::path(task.join("files"))).run()?;
        let pairs =
            report.pairs.iter().filter(|pair| pair.stands_out).map(|pair| [file_name(&pair.a), file_name(&pair.b)]);

        let were_accused: BTreeSet<&str> = copies.iter().flatten().copied().collect();
        let with_partner: BTreeSet<&str> = pairs.clone().filter(|pair| copies.contains(pair)).flatten().collect();
        let named: BTreeSet<&str> = pairs.flatten().collect();
        let students = subfolders(&task.join("files"))?.len();
        accused.push(Count { all: were_accused.len(), standing_out: with_partner.len() });
        others
            .push(Count { all: students - were_accused.len(), standing_out: named.difference(&were_accused).count() });
    }
    for (half, name) in ["first, third, …", "second, fourth, …"].into_iter().enumerate() {
        let [accused, others] = [&accused, &others]
            .map(|counts| 100.0 * share(&counts[half..].iter().copied().step_by(2).collect::<Vec<_>>()));
        println!("homework tasks {name:21}{accused:5.1}% of the accused stand out, and {others:.1}% of the others");
    }
    Ok(vec![
        Figure { name: "accused students who stand out with a partner".into(), value: share(&accused), floor: 0.75 },
        Figure { name: "other students left alone".into(), value: 1.0 - share(&others), floor: 0.86 },
    ])
}
