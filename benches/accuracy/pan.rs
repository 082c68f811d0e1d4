//! Plagdet on PAN 2013: pair by pair, from one scan, and against an archive.

use std::collections::{BTreeSet, HashMap};
use std::path::Path;

use shingler::archive::Archive;
use shingler::{Input, Scan, Settings};

use crate::Figure;
use crate::labelled::pan::{self, Case, Labelled, Plagdet};
use crate::labelled::{Outcome, file_name};

pub fn measure(folder: &Path) -> Outcome<Vec<Figure>> {
    let pairs = pan::read(folder)?;
    let (suspects, sources) = (folder.join("susp"), folder.join("src"));
    let compared = pan::compare_each(folder, &pairs, |scan| scan)?;

    let scan = |against: &Path| -> Outcome<Vec<Vec<Case>>> {
        let report =
            Scan::new(Settings::default()).input(Input::path(&suspects)).against(Input::path(against)).run()?;
        let found: HashMap<_, _> =
            report.pairs.iter().map(|pair| ((file_name(&pair.a), file_name(&pair.b)), pan::detections(pair))).collect();
        Ok(pairs.iter().map(|pair| found.get(&(&*pair.suspect, &*pair.source)).cloned().unwrap_or_default()).collect())
    };
    let scratch = tempfile::tempdir()?;
    let archive = scratch.path().join("sources.db");
    Archive::open_or_create(&archive)?.add(std::slice::from_ref(&sources), "", &Settings::default(), |_| {})?;
    let (scanned, archived) = (scan(&sources)?, scan(&archive)?);

    Ok(vec![
        Figure { name: "plagdet, pair by pair".into(), value: table("compare", &pairs, &compared), floor: 0.93 },
        Figure { name: "plagdet, from one scan".into(), value: table("scan", &pairs, &scanned), floor: 0.92 },
        Figure { name: "plagdet, against an archive".into(), value: table("archive", &pairs, &archived), floor: 0.92 },
    ])
}

/// Prints a row for each kind of case, and returns the plagdet of all.
fn table(command: &str, pairs: &[Labelled], found: &[Vec<Case>]) -> f64 {
    let row = |name: &str, wanted: &dyn Fn(&Labelled) -> bool| {
        let results: Vec<_> = pairs.iter().zip(found).filter(|(pair, _)| wanted(pair)).collect();
        if results.iter().all(|(pair, _)| pair.cases.is_empty()) {
            let flagged = results.iter().filter(|(_, found)| !found.is_empty()).count();
            println!("{command:8}{name:26}{flagged} of {} pairs listed", results.len());
            return 0.0;
        }
        let plagdet = Plagdet::of(&results);
        println!("{command:8}{name:26}{plagdet}");
        plagdet.value()
    };
    for kind in pairs.iter().map(|pair| &pair.kind).collect::<BTreeSet<_>>() {
        row(kind, &|pair| pair.kind == *kind);
    }
    row("odd-numbered suspects", &Labelled::is_held_out);
    row("all", &|_| true)
}
