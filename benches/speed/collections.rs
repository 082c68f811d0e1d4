//! Collections like those that users bring: large, or of long documents, or with much text in common.

use std::fs;
use std::path::Path;

use crate::generate::Babbler;
use crate::race::race;
use crate::{Outcome, texts};

/// Ten copies of `pan13`. Each has its letters shifted by another amount, so that no two copies share a word.
pub fn tenfold(data: &Path, folder: &Path) -> Outcome {
    let texts = [texts(data, "src")?, texts(data, "susp")?].concat();
    for shift in 0..10 {
        let shifted = |byte: u8| match byte {
            b'a'..=b'z' => b'a' + (byte - b'a' + shift) % 26,
            b'A'..=b'Z' => b'A' + (byte - b'A' + shift) % 26,
            _ => byte,
        };
        fs::create_dir_all(folder.join(format!("all/{shift}")))?;
        for (number, text) in texts.iter().enumerate() {
            fs::write(folder.join(format!("all/{shift}/{number}.txt")), Vec::from_iter(text.bytes().map(shifted)))?;
        }
    }
    race(folder, 3, &["shingler scan all/0 --format json", "shingler scan all --by file --format json"]).map(drop)
}

/// Generated theses of 80,000 words, first without and then with one declaration that all of them have.
pub fn theses(data: &Path, folder: &Path) -> Outcome {
    let texts = texts(data, "src")?;
    let babbler = Babbler::new(&texts);
    for (name, opening) in [("unrelated", Vec::new()), ("declared", babbler.words(u64::MAX, 150))] {
        for count in [10, 100] {
            fs::create_dir(folder.join(format!("{name}-{count}")))?;
            for number in 0..count {
                let text = [opening.clone(), babbler.words(number, 80_000)].concat().join(" ");
                fs::write(folder.join(format!("{name}-{count}/{number}.txt")), text)?;
            }
        }
        let [few, many] = [10, 100].map(|count| format!("shingler scan {name}-{count} --format json"));
        race(folder, 3, &[&few, &many])?;
    }
    Ok(())
}

/// Moodle downloads of short essays, with a list of teams of two. In the second list, half the names fit no one.
pub fn teams(data: &Path, folder: &Path) -> Outcome {
    let texts = texts(data, "src")?;
    let (babbler, mut random) = (Babbler::new(&texts), fastrand::Rng::with_seed(1));
    let mut name = || {
        let word = |_| random.uppercase().to_string() + &String::from_iter((0..6).map(|_| random.lowercase()));
        [0, 1].map(word).join(" ")
    };
    for count in [500, 5000] {
        let names: Vec<String> = (0..count).map(|_| name()).collect();
        for (number, name) in (1000..).zip(&names) {
            let own = folder.join(format!("{count}/{name}_{number}_assignsubmission_file_"));
            fs::create_dir_all(&own)?;
            fs::write(own.join("essay.txt"), babbler.words(number, 200).join(" "))?;
        }
        let right: Vec<String> = names.chunks(2).map(|team| team.join(", ")).collect();
        let wrong: Vec<String> = names.chunks(2).map(|team| format!("{}, {}", team[0], name())).collect();
        fs::write(folder.join(format!("right-{count}.txt")), right.join("\n"))?;
        fs::write(folder.join(format!("wrong-{count}.txt")), wrong.join("\n"))?;
    }
    for list in ["right", "wrong"] {
        let [few, many] =
            [500, 5000].map(|count| format!("shingler scan {count} --teams {list}-{count}.txt --format json"));
        race(folder, 5, &[&few, &many])?;
    }
    Ok(())
}

/// Each class in the data's folder `projects`, which has a folder for each student.
pub fn projects(data: &Path, _: &Path) -> Outcome {
    let folder = data.join("projects");
    let Ok(classes) = folder.read_dir() else {
        println!("{} is missing", folder.display());
        return Ok(());
    };
    for class in classes {
        race(&folder, 3, &[&format!("shingler scan {} --by folder --format json", class?.file_name().display())])?;
    }
    Ok(())
}

/// The changelogs, licences and manuals of a Debian system.
pub fn system_docs(_: &Path, folder: &Path) -> Outcome {
    race(folder, 1, &["shingler scan /usr/share/doc --format json"]).map(drop)
}
