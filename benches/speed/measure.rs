//! Times whole processes.

use std::error::Error;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

pub type Outcome<T> = Result<T, Box<dyn Error>>;

/// A command is repeated until it has taken this long, within the two bounds below.
const PATIENCE: Duration = Duration::from_secs(3);
const FEWEST_RUNS: usize = 3;
const MOST_RUNS: usize = 200;

#[derive(Clone, Copy)]
pub struct Cost {
    /// The median wall time.
    pub seconds: f64,
    /// The peak resident memory.
    pub megabytes: f64,
}

impl std::fmt::Display for Cost {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.seconds {
            ..1.0 => write!(out, "{:.1} ms, {:.0} MB", self.seconds * 1000.0, self.megabytes),
            _ => write!(out, "{:.2} s, {:.0} MB", self.seconds, self.megabytes),
        }
    }
}

pub fn command_in(folder: &Path, words: &[&str]) -> Command {
    let mut command = Command::new(words[0]);
    // Maude finds its files through `PWD`.
    command.args(&words[1..]).current_dir(folder).env("PWD", folder).stdin(Stdio::null());
    command
}

/// Runs `words` in `folder`. A first run, under GNU time for the memory, must succeed and print `expected`.
pub fn measure(folder: &Path, words: &[&str], expected: &str) -> Outcome<Cost> {
    let first = command_in(folder, &[&["time", "-f", "%M"], words].concat()).output();
    let first = first.map_err(|error| format!("cannot start GNU time: {error}"))?;
    let said = String::from_utf8_lossy(&first.stderr);
    if !first.status.success() || !String::from_utf8_lossy(&first.stdout).contains(expected) {
        return Err(format!("`{}` failed, or did not print `{expected}`:\n{said}", words.join(" ")).into());
    }
    let kilobytes: f64 = said.lines().last().unwrap_or_default().parse()?;
    let (mut times, begun) = (Vec::new(), Instant::now());
    while times.len() < FEWEST_RUNS || (times.len() < MOST_RUNS && begun.elapsed() < PATIENCE) {
        let mut command = command_in(folder, words);
        command.stdout(Stdio::null()).stderr(Stdio::null());
        let start = Instant::now();
        command.status()?;
        times.push(start.elapsed());
    }
    times.sort();
    Ok(Cost { seconds: times[times.len() / 2].as_secs_f64(), megabytes: kilobytes / 1000.0 })
}
