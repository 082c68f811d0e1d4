//! Measures accuracy on labelled data, and fails if it has dropped.
//!
//! `cargo bench --bench accuracy -- DATA`; docs/accuracy.md describes the folder.

mod answers;
mod code;
mod pan;

use std::path::Path;
use std::process::ExitCode;

type Outcome<T> = Result<T, Box<dyn std::error::Error + Send + Sync>>;

/// A figure, and the level that it must not fall below.
struct Figure {
    name: String,
    value: f64,
    floor: f64,
}

fn main() -> Outcome<ExitCode> {
    let Some(data) = std::env::args().skip(1).find(|argument| argument != "--bench") else {
        println!("accuracy: no data; run `cargo bench --bench accuracy -- DATA`");
        return Ok(ExitCode::SUCCESS);
    };
    let data = Path::new(&data);
    let mut figures = pan::measure(&data.join("pan13"))?;
    figures.extend(answers::measure(&data.join("answers"))?);
    figures.extend(code::measure(&data.join("code"))?);

    println!();
    for Figure { name, value, floor } in &figures {
        println!("{name:44} {value:.3}  floor {floor:.3}{}", if value >= floor { "" } else { "  DROPPED" });
    }
    Ok(if figures.iter().all(|figure| figure.value >= figure.floor) { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

/// The rows of a folder's `labels.tsv`.
fn labels(folder: &Path) -> Outcome<Vec<Vec<String>>> {
    let path = folder.join("labels.tsv");
    let text = std::fs::read_to_string(&path).map_err(|error| format!("{}: {error}", path.display()))?;
    Ok(text.lines().map(|line| line.split('\t').map(String::from).collect()).collect())
}

fn subfolders(folder: &Path) -> Outcome<Vec<std::path::PathBuf>> {
    let mut paths = folder.read_dir()?.map(|entry| Ok(entry?.path())).collect::<Outcome<Vec<_>>>()?;
    paths.sort();
    Ok(paths)
}

fn file_name(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or(path)
}

/// The pair of two files in a report, in either order.
fn find_pair<'a>(report: &'a shingler::Report, a: &str, b: &str) -> Option<&'a shingler::report::Pair> {
    report.pairs.iter().find(|pair| [(a, b), (b, a)].contains(&(file_name(&pair.a), file_name(&pair.b))))
}
