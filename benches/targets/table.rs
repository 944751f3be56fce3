//! The table of results, and the ways of measuring that its rows share.

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

/// Prints each row as it comes, in Markdown.
pub struct Table;

impl Table {
    pub fn begin() -> Self {
        println!("| work | measured | target | met |\n|---|---|---|---|");
        Self
    }

    pub fn row(&mut self, work: &str, measured: &str, target: &str, is_met: bool) {
        println!(
            "| {work} | {measured} | {target} | {} |",
            if is_met { "yes" } else { "NO" }
        );
    }

    /// A figure that has no target, or why a row is skipped.
    pub fn note(&mut self, work: &str, text: &str) {
        println!("| {work} | {text} | | |");
    }
}

pub fn ms(time: Duration) -> String {
    let ms = time.as_secs_f64() * 1000.0;
    format!("{ms:.*} ms", if ms < 20.0 { 1 } else { 0 })
}

pub fn timed(work: impl FnOnce()) -> Duration {
    let start = Instant::now();
    work();
    start.elapsed()
}

/// The value that this share of the samples does not exceed.
pub fn percentile<T: Ord + Copy>(samples: &[T], share: f64) -> T {
    let mut sorted = samples.to_vec();
    sorted.sort();
    sorted[((sorted.len() as f64 * share).ceil() as usize).max(1) - 1]
}

/// The median wall time of each command. They take turns, so that all see the same load.
pub fn side_by_side<const N: usize>(runs: usize, mut commands: [&mut Command; N]) -> [Duration; N] {
    let mut times = [const { Vec::new() }; N];
    for _ in 0..runs {
        for (command, times) in commands.iter_mut().zip(&mut times) {
            times.push(timed(|| {
                _ = command
                    .stdout(Stdio::null())
                    .stderr(Stdio::null())
                    .status()
                    .expect("the command starts")
            }));
        }
    }
    times.map(|times| percentile(&times, 0.5))
}

/// The most memory, in MB, that the binary holds when it is run so. `None` without GNU time.
pub fn peak_megabytes(arguments: &[&str], file: &Path) -> Option<u64> {
    let mut command = Command::new("time");
    let output = command
        .args(["-f", "%M", crate::support::BINARY])
        .args(arguments)
        .arg(file)
        .stdout(Stdio::null())
        .output()
        .ok()?;
    Some(
        String::from_utf8_lossy(&output.stderr)
            .lines()
            .last()?
            .parse::<u64>()
            .ok()?
            / 1024,
    )
}
