//! Single files that could take far more time or memory than their size suggests.

use std::path::Path;

use crate::Outcome;
use crate::race::race;

pub fn files(_: &Path, folder: &Path) -> Outcome {
    let repeat = |count: u64, piece: fn(u64) -> String| (0..count).map(piece).collect::<String>();
    let function = |n| {
        format!(
            "int f{n}(int a, int b) {{\n  int x = a * {} + g{}(b);\n  return x > b ? x : a - b;\n}}\n",
            n % 9973,
            n % 997
        )
    };
    let files = [
        ("functions.c", repeat(600_000, function)),
        ("table.c", repeat(14_000_000, |n| format!("{},", fastrand::Rng::with_seed(n).u8(..)))),
        ("heredocs.sh", repeat(300_000, |n| format!("cat <<END{n} "))),
        (
            "attributes.html",
            format!("<p {}>{}", repeat(400_000, |n| format!("a{n}=1 ")), repeat(50, |n| format!("word{n} "))),
        ),
    ];
    std::fs::write(folder.join("small.c"), repeat(10, function))?;
    for (name, text) in files {
        println!("{name} has {:.1} MB", text.len() as f64 / 1e6);
        std::fs::write(folder.join(name), text)?;
        race(folder, 1, &[&format!("shingler scan {name} small.c --format json")])?;
    }
    Ok(())
}
