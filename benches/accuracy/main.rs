//! Measures accuracy on labelled data, and fails if it has dropped.
//!
//! `cargo bench --bench accuracy -- DATA`; docs/accuracy.md describes the folder.

mod answers;
mod classes;
mod code;
mod homework;
#[path = "../labelled/mod.rs"]
mod labelled;
mod news;
mod pan;
mod plant;
mod rewrites;

use std::path::Path;
use std::process::ExitCode;

use labelled::Outcome;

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
    figures.extend(classes::measure(&data.join("classes"))?);
    figures.extend(rewrites::measure(&data.join("rewrites"))?);
    figures.extend(code::measure(&data.join("code"))?);
    figures.extend(homework::measure(&data.join("homework"))?);
    figures.extend(news::measure(&data.join("news"))?);

    println!();
    for Figure { name, value, floor } in &figures {
        println!("{name:44} {value:.3}  floor {floor:.3}{}", if value >= floor { "" } else { "  DROPPED" });
    }
    Ok(if figures.iter().all(|figure| figure.value >= figure.floor) { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
