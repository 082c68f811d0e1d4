//! Runs commands in turn, so that a busy moment of the machine slows them all alike.

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use crate::Outcome;

#[derive(Clone, Copy)]
pub struct Cost {
    pub seconds: f64,
    pub megabytes: f64,
}

/// Prints the median time and the peak memory of each command, and its time against the first's.
/// A command is split at spaces. One that is not installed is named and left out.
pub fn race(folder: &Path, rounds: usize, commands: &[&str]) -> Outcome<Vec<Option<Cost>>> {
    let mut runs = vec![Vec::new(); commands.len()];
    for _ in 0..rounds {
        for (command, runs) in commands.iter().zip(&mut runs) {
            runs.extend(run(folder, command)?);
        }
    }
    let summarise = |mut runs: Vec<Cost>| {
        runs.sort_by(|x, y| x.seconds.total_cmp(&y.seconds));
        let megabytes = runs.iter().map(|run| run.megabytes).fold(0.0, f64::max);
        runs.get(runs.len() / 2).map(|median| Cost { megabytes, ..*median })
    };
    let costs: Vec<_> = runs.into_iter().map(summarise).collect();
    for (command, cost) in commands.iter().zip(&costs) {
        match cost {
            None => println!("{:>34}  {command}", "not installed"),
            Some(Cost { seconds, megabytes }) => {
                let ratio = costs[0].map_or(String::new(), |first| format!("x{:.2}", seconds / first.seconds));
                println!("{seconds:9.3} s {megabytes:7.0} MB {ratio:>11}  {command}");
            }
        }
    }
    Ok(costs)
}

fn run(folder: &Path, command: &str) -> Outcome<Option<Cost>> {
    /// GNU time's status for a command that it cannot find.
    const NOT_FOUND: i32 = 127;
    let log = tempfile::NamedTempFile::new()?;
    let words = command.split(' ').map(|word| if word == "shingler" { env!("CARGO_BIN_EXE_shingler") } else { word });
    let mut timed = Command::new("time");
    timed.args(["--quiet", "--format=%M", "--output"]).arg(log.path()).args(words).current_dir(folder);
    // Output goes to a file, since some tools stop early when they see that it is thrown away.
    timed.stdin(Stdio::null()).stdout(tempfile::tempfile()?).stderr(Stdio::piped());
    let started = Instant::now();
    let output = timed.output().map_err(|error| format!("GNU time is needed: {error}"))?;
    let seconds = started.elapsed().as_secs_f64();
    match output.status.code() {
        Some(NOT_FOUND) => Ok(None),
        Some(0 | 1) => Ok(Some(Cost {
            seconds,
            megabytes: std::fs::read_to_string(log.path())?.trim().parse::<f64>()? * 1024.0 / 1e6,
        })),
        _ => Err(format!("{command}: {}: {}", output.status, String::from_utf8_lossy(&output.stderr)).into()),
    }
}
