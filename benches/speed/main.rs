//! Times shingler beside its peers and prints the ratios.
//!
//! `cargo bench --bench speed -- DATA [SECTION]...`; docs/performance.md describes the sections.

mod awkward;
mod collections;
mod find;
mod generate;
mod large;
mod race;
mod scan;
mod textbook;

use std::path::Path;

type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;

/// Takes the data folder and an empty folder to work in.
type Section = fn(&Path, &Path) -> Outcome;

const SECTIONS: &[(&str, Section)] = &[
    ("scan", scan::pan13),
    ("tenfold", collections::tenfold),
    ("theses", collections::theses),
    ("teams", collections::teams),
    ("projects", collections::projects),
    ("system-docs", collections::system_docs),
    ("awkward", awkward::files),
    ("books", scan::books),
    ("code", scan::code),
    ("find", find::many),
    ("find-few", find::few),
    ("find-one", find::one),
    ("check", large::check),
    ("growth", large::growth),
    ("programs", large::programs),
    ("gigabyte", large::gigabyte),
    ("archive", large::archive),
];

fn main() -> Outcome {
    let arguments: Vec<String> = std::env::args().skip(1).filter(|argument| argument != "--bench").collect();
    let names: Vec<_> = SECTIONS.iter().map(|(name, _)| *name).collect();
    let Some((data, wanted)) = arguments.split_first() else {
        println!("speed: no data; run `cargo bench --bench speed -- DATA [{}]...`", names.join("|"));
        return Ok(());
    };
    if let Some(unknown) = wanted.iter().find(|name| !names.contains(&name.as_str())) {
        return Err(format!("no section is called {unknown}; there are {}", names.join(", ")).into());
    }
    let data = Path::new(data).canonicalize()?;
    for (name, section) in
        SECTIONS.iter().filter(|(name, _)| wanted.is_empty() || wanted.iter().any(|wanted| wanted == name))
    {
        println!("\n== {name}");
        section(&data, tempfile::tempdir()?.path())?;
    }
    Ok(())
}

/// The texts in one of `pan13`'s folders, in order.
fn texts(data: &Path, folder: &str) -> Outcome<Vec<String>> {
    let mut paths =
        data.join("pan13").join(folder).read_dir()?.map(|entry| Ok(entry?.path())).collect::<Outcome<Vec<_>>>()?;
    paths.sort();
    paths.iter().map(|path| Ok(std::fs::read_to_string(path)?)).collect()
}
