//! Who stands out in real classes, as they are and with copies planted.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use fastrand::Rng;
use shingler::{Input, Scan, Settings};

use crate::Figure;
use crate::labelled::{Outcome, subfolders};
use crate::plant::{self, Planted};

const CLASS_SIZE: usize = 30;
const MOST_CLASSES: usize = 6;
/// A prompt with more answers than this gives one class of this size too.
const LARGE_CLASS_SIZE: usize = 150;

/// For each student, whether they stood out: on the prompts that the rules were tuned on, and on the others.
#[derive(Default)]
struct Outcomes {
    tuned: Vec<bool>,
    held_out: Vec<bool>,
}

impl Outcomes {
    fn add(&mut self, is_held_out: bool, outcomes: impl Iterator<Item = bool>) {
        if is_held_out { self.held_out.extend(outcomes) } else { self.tuned.extend(outcomes) }
    }

    /// Prints a row, and returns the share of all who stood out.
    fn report(&self, name: &str) -> f64 {
        let all = [&self.tuned[..], &self.held_out].concat();
        let share =
            |outcomes: &[bool]| outcomes.iter().filter(|&&stood_out| stood_out).count() as f64 / outcomes.len() as f64;
        let [whole, tuned, held_out] = [&all, &self.tuned, &self.held_out].map(|outcomes| match outcomes.is_empty() {
            true => "none".into(),
            false => format!("{:.1}%", 100.0 * share(outcomes)),
        });
        println!(
            "classes {name:28}{whole:>6} of {:4} stand out; tuned on {tuned:>6}, held out {held_out:>6}",
            all.len()
        );
        share(&all)
    }
}

pub fn measure(folder: &Path) -> Outcome<Vec<Figure>> {
    let mut honest: BTreeMap<String, Outcomes> = BTreeMap::new();
    let mut planted: BTreeMap<&str, Outcomes> = BTreeMap::new();
    for set in [subfolders(&folder.join("prose"))?, subfolders(&folder.join("code"))?].concat() {
        let name = set.file_name().unwrap_or_default().display().to_string();
        for (number, prompt) in subfolders(&set)?.iter().enumerate() {
            let (files, is_held_out, mut random) =
                (subfolders(prompt)?, number % 2 == 1, Rng::with_seed(number as u64));
            let extension = files[0].extension().unwrap_or_default().display().to_string();
            let read = |file| Ok(String::from_utf8_lossy(&std::fs::read(file)?).into_owned());
            let mut answers = files.iter().map(read).collect::<Outcome<Vec<_>>>()?;
            let mut sizes = vec![CLASS_SIZE; MOST_CLASSES.min(answers.len() / CLASS_SIZE)];
            sizes.extend((answers.len() > LARGE_CLASS_SIZE).then_some(LARGE_CLASS_SIZE));
            for size in sizes {
                random.shuffle(&mut answers);
                let (class, outsider) = (&answers[..size], &answers[answers.len() - 1]);
                let named: BTreeSet<_> = standing_out(class, None, &extension)?.into_iter().flatten().collect();
                honest
                    .entry(name.clone())
                    .or_default()
                    .add(is_held_out, (0..size).map(|student| named.contains(&student)));

                let trials = if extension == "txt" {
                    plant::in_essays(class, outsider, &mut random)
                } else {
                    plant::in_programs(class, &mut random)
                };
                for trial in trials {
                    planted.entry(trial.kind).or_default().add(is_held_out, caught(&trial, &extension)?.into_iter());
                }
            }
        }
    }
    let named: Vec<f64> = honest.iter().map(|(set, outcomes)| outcomes.report(set)).collect();
    let found = planted.iter().map(|(kind, outcomes)| outcomes.report(kind)).fold(1.0, f64::min);
    let figure = |name: &str, value, floor| Figure { name: name.into(), value, floor };
    Ok(vec![
        figure("students left alone, mean of the sets", 1.0 - named.iter().sum::<f64>() / named.len() as f64, 0.99),
        figure("students left alone, worst set", 1.0 - named.iter().copied().fold(0.0, f64::max), 0.97),
        figure("planted copies that stand out, worst kind", found, 0.95),
    ])
}

/// Whether each student of a planted case stands out with another of it, or with its source.
fn caught(trial: &Planted, extension: &str) -> Outcome<Vec<bool>> {
    let pairs = standing_out(&trial.class, trial.source, extension)?;
    let is_partner = |other: usize| {
        if trial.source.is_some() { other == trial.class.len() } else { trial.involved.contains(&other) }
    };
    let is_caught =
        |&student: &usize| pairs.iter().any(|&[a, b]| a == student && is_partner(b) || b == student && is_partner(a));
    Ok(trial.involved.iter().map(is_caught).collect())
}

/// The pairs that stand out, by their places in the class. The source comes after the last.
fn standing_out(class: &[String], source: Option<&str>, extension: &str) -> Outcome<Vec<[usize; 2]>> {
    let input = |place: usize, text: &str| Input::text(format!("{place}.{extension}"), text);
    let scan = class
        .iter()
        .enumerate()
        .map(|(place, text)| input(place, text))
        .fold(Scan::new(Settings::default()), Scan::input);
    let report = source.map(|text| input(class.len(), text)).into_iter().fold(scan, Scan::against).run()?;
    let place = |name: &str| name.split('.').next().unwrap_or_default().parse();
    report.pairs.iter().filter(|pair| pair.stands_out).map(|pair| Ok([place(&pair.a)?, place(&pair.b)?])).collect()
}
