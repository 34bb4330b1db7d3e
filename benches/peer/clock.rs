//! Times two functions in turn, so that both meet the same state of the machine.

use std::hint::black_box;
use std::time::{Duration, Instant};

const ROUNDS: usize = 9;
const BATCH_TIME: Duration = Duration::from_micros(400);
/// Few enough inputs at once that they stay in the cache.
const GROUP: u32 = 8;

/// Runs something a given number of times, and says how long that took.
pub type Timed<'a> = Box<dyn Fn(u32) -> Duration + 'a>;

pub fn timed<'a, I, O>(prepare: impl Fn() -> I + 'a, work: impl Fn(I) -> O + 'a) -> Timed<'a> {
    Box::new(move |runs| {
        let mut inputs = Vec::new();
        let time_group = |first: u32| {
            inputs.extend((first..runs.min(first + GROUP)).map(|_| prepare()));
            let start = Instant::now();
            inputs.drain(..).for_each(|input| drop(black_box(work(black_box(input)))));
            start.elapsed()
        };
        (0..runs).step_by(GROUP as usize).map(time_group).sum()
    })
}

/// The median time of one run of each, in microseconds.
pub fn race(pair: [Timed<'_>; 2]) -> [f64; 2] {
    let runs = pair.each_ref().map(|timed| (BATCH_TIME.div_duration_f64(timed(1).min(timed(1))) as u32).clamp(1, 4096));
    let rounds: Vec<[f64; 2]> = (0..ROUNDS)
        .map(|_| [0, 1].map(|side| pair[side](runs[side]).as_secs_f64() * 1e6 / f64::from(runs[side])))
        .collect();
    [0, 1].map(|side| {
        let mut times: Vec<f64> = rounds.iter().map(|round| round[side]).collect();
        times.sort_by(f64::total_cmp);
        times[ROUNDS / 2]
    })
}
