//! Timing and weighing whole processes.

use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

/// The median time of each command in milliseconds, or `None` for one that fails. They take turns,
/// so that whatever else the machine is doing falls on all alike.
pub fn medians<const N: usize>(mut commands: [Command; N]) -> [Option<f64>; N] {
    const ROUNDS: std::ops::Range<usize> = 7..101;
    const ENOUGH: Duration = Duration::from_secs(2);
    // The first run warms the caches, and is not counted.
    let mut times = commands.each_mut().map(|command| time(command).map(|_| Vec::new()));
    let start = Instant::now();
    for round in 0..ROUNDS.end {
        if round >= ROUNDS.start && start.elapsed() > ENOUGH {
            break;
        }
        for (command, times) in commands.iter_mut().zip(&mut times) {
            if let Some(times) = times {
                times.push(time(command).expect("a command that succeeded once has failed"));
            }
        }
    }
    times.map(|times| times.map(median))
}

/// The same for slow commands, each of which needs something done before every run. `commands` does
/// that, and is given the number of the round. All must succeed.
pub fn prepared_medians<const N: usize>(
    rounds: usize,
    commands: [&dyn Fn(usize) -> Command; N],
) -> [Option<f64>; N] {
    let mut times = [const { Vec::new() }; N];
    for round in 0..rounds {
        for (command, times) in commands.iter().zip(&mut times) {
            let mut command = command(round);
            times.push(time(&mut command).unwrap_or_else(|| panic!("{command:?} has failed")));
        }
    }
    times.map(|times| Some(median(times)))
}

pub fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

fn time(command: &mut Command) -> Option<f64> {
    command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null());
    // Cargo adds folders there, which no user's run would have to search.
    command.env_remove("LD_LIBRARY_PATH");
    let start = Instant::now();
    let status = command.status().ok()?;
    status.success().then(|| start.elapsed().as_secs_f64() * 1000.0)
}

/// The most memory that a command holds at once, in megabytes, if GNU time is there to tell.
pub fn peak_memory(command: &Command) -> Option<f64> {
    let mut timed = Command::new("time");
    timed.args(["-f", "%M"]).arg(command.get_program()).args(command.get_args());
    let output = timed.current_dir(command.get_current_dir()?).output().ok()?;
    let kibibytes: f64 = String::from_utf8_lossy(&output.stderr).lines().last()?.parse().ok()?;
    Some(kibibytes * 1024.0 / 1e6)
}

/// A figure for a table, in which a dash stands for none.
pub fn cell(figure: Option<f64>) -> String {
    let digits = |figure: f64| if figure < 10.0 { 2 } else { 1 };
    figure.map_or("-".to_owned(), |figure| format!("{figure:.*}", digits(figure)))
}

pub fn ratio(above: Option<f64>, below: Option<f64>) -> String {
    cell(above.zip(below).map(|(above, below)| above / below))
}
