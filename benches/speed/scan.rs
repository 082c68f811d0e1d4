use std::path::Path;

use crate::race::race;
use crate::{Outcome, texts};

pub fn pan13(data: &Path, _: &Path) -> Outcome {
    let (folder, scan) = (data.join("pan13"), "shingler scan src susp --format json");
    // Each in a race of its own, since a run is quicker in memory that a like one has just freed.
    for command in [scan, &format!("{scan} --verbatim"), "rg -c the src susp"] {
        race(&folder, 15, &["sim_text -p -R src susp", command])?;
    }
    race(&folder, 15, &[scan, &format!("{scan} --threads 1")])?;
    race(&folder, 21, &["shingler compare susp/suspicious-document00139.txt src/source-document00374.txt"]).map(drop)
}

/// Two books of 300,000 words, one with every seventh word of the other dropped.
pub fn books(data: &Path, folder: &Path) -> Outcome {
    let text = texts(data, "src")?.join("\n\n");
    let words: Vec<_> = text.split_inclusive(' ').take(350_000).collect();
    std::fs::write(folder.join("book.txt"), words[..300_000].concat())?;
    std::fs::write(
        folder.join("edited.txt"),
        words.chunks(7).flat_map(|seven| &seven[1..]).copied().collect::<String>(),
    )?;
    race(folder, 3, &["shingler compare book.txt edited.txt --format json"]).map(drop)
}

/// All of `conplag-raw` as one class.
pub fn code(data: &Path, folder: &Path) -> Outcome {
    std::fs::create_dir(folder.join("class"))?;
    for task in data.join("code/conplag-raw").read_dir()? {
        for file in task?.path().join("files").read_dir()? {
            let file = file?;
            std::fs::copy(file.path(), folder.join("class").join(file.file_name()))?;
        }
    }
    race(folder, 7, &["shingler scan class --format json", "jscpd class --reporters json --silent"])?;
    race(folder, 1, &["shingler scan class --format json", "copydetect -t class -a -O report"]).map(drop)
}
