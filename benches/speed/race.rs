//! Runs commands in turn, so that a busy moment of the machine slows them all alike.

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use crate::Outcome;

#[derive(Clone, Copy)]
pub struct Cost {
    pub seconds: f64,
    pub processor_seconds: f64,
    pub megabytes: f64,
    pub output_megabytes: f64,
}

/// Prints the median time, the processor time, the peak memory and the output's size of each command, and its time
/// against the first's.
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
            None => println!("{:>67}  {command}", "not installed"),
            Some(Cost { seconds, processor_seconds, megabytes, output_megabytes }) => {
                let ratio = costs[0].map_or(String::new(), |first| format!("x{:.2}", seconds / first.seconds));
                print!(
                    "{seconds:9.3} s {processor_seconds:8.2} s CPU {megabytes:7.0} MB {output_megabytes:9.1} MB out "
                );
                println!("{ratio:>11}  {command}");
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
    timed.args(["--quiet", "--format=%U %S %M", "--output"]).arg(log.path()).args(words).current_dir(folder);
    // Output goes to a file, since some tools stop early when they see that it is thrown away.
    let printed = tempfile::tempfile()?;
    timed.stdin(Stdio::null()).stdout(printed.try_clone()?).stderr(Stdio::piped());
    let started = Instant::now();
    let output = timed.output().map_err(|error| format!("GNU time is needed: {error}"))?;
    let seconds = started.elapsed().as_secs_f64();
    match output.status.code() {
        Some(NOT_FOUND) => Ok(None),
        Some(0 | 1) => {
            let log = std::fs::read_to_string(log.path())?;
            let figures = log.split_whitespace().map(str::parse).collect::<Result<Vec<f64>, _>>()?;
            let [user, system, kibibytes] = figures[..] else { return Err(format!("GNU time wrote {log:?}").into()) };
            Ok(Some(Cost {
                seconds,
                processor_seconds: user + system,
                megabytes: kibibytes * 1024.0 / 1e6,
                output_megabytes: printed.metadata()?.len() as f64 / 1e6,
            }))
        }
        _ => Err(format!("{command}: {}: {}", output.status, String::from_utf8_lossy(&output.stderr)).into()),
    }
}
