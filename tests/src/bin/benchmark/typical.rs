//! Typical times of each method and of PARI, by size: the median over a few real primes.

use std::ops::RangeInclusive;
use std::path::Path;

use crate::Result;
use crate::bench::Bench;
use crate::estimate::OUT_OF_REACH;
use crate::job::Job;
use crate::markdown::{header, row, time};
use crate::numbers::Prime;

/// The sizes in each row, which is named by the largest, and the most primes that it takes.
const ROWS: [(RangeInclusive<u64>, usize); 8] = [
    (250..=256, 25),
    (377..=384, 5),
    (512..=521, 5),
    (1024..=1024, 3),
    (2048..=2048, 3),
    (3072..=3072, 1),
    (4096..=4096, 1),
    (8192..=8192, 1),
];
const METHODS: [&str; 3] = ["auto", "cheng", "descent"];
pub(crate) const COLUMNS: [&str; 4] = ["default method", "cheng", "descent", "PARI"];
pub(crate) const TASKS: [&str; 2] = ["to prove", "to check"];

/// PARI has no `--plan`. Up to this size it is always run, and above it estimated by a power law.
const PARI_ALWAYS_BITS: u64 = 2048;
/// The powers of the size, to prove and to check.
const PARI_GROWTH: [i32; 2] = [4, 3];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Time {
    pub(crate) seconds: f64,
    pub(crate) estimated: bool,
}

/// To prove and to check.
type Times = [Option<Time>; 2];

pub(crate) struct Row {
    pub(crate) bits: u64,
    pub(crate) columns: [Times; 4],
}

struct Group {
    sizes: RangeInclusive<u64>,
    primes: Vec<Prime>,
    /// Whether the table has it. The plot has every group that is stored.
    chosen: bool,
}

pub(crate) struct Typical {
    groups: Vec<Group>,
}

impl Typical {
    /// The table is of the sizes in `only`, unless that is empty.
    pub(crate) fn new(list: Option<&Path>, only: &[u64]) -> Result<Self> {
        let listed = Prime::listed(list.unwrap_or(&aks_tests::data("real-primes.tsv")))?;
        let in_a_row = |bits| ROWS.iter().any(|(sizes, _)| sizes.contains(bits));
        let others = only.iter().filter(|bits| !in_a_row(bits));
        let mut groups = Vec::new();
        for (sizes, most) in others.map(|&bits| (bits..=bits, 1)).chain(ROWS) {
            let chosen = only.is_empty() || only.iter().any(|bits| sizes.contains(bits));
            let fitting = listed.iter().filter(|prime| sizes.contains(&prime.bits));
            let mut primes: Vec<_> = fitting.take(most).cloned().collect();
            if primes.is_empty() && list.is_none() {
                primes.push(Prime::usual(*sizes.end()));
            }
            if !primes.is_empty() {
                groups.push(Group {
                    sizes,
                    primes,
                    chosen,
                });
            } else if chosen {
                eprintln!("benchmark: the list has no prime of {} bits", span(&sizes));
            }
        }
        if !groups.iter().any(|group| group.chosen) {
            return Err("the list has no prime of any size in the table".into());
        }
        groups.sort_by_key(|group| *group.sizes.end());
        Ok(Self { groups })
    }

    pub(crate) fn table(&self, bench: &mut Bench, budget_seconds: u32) {
        let titles = TASKS.map(|task| COLUMNS.map(|column| format!("{column}, {task}")));
        header(&[&["bits".into(), "primes".into()], titles.as_flattened()].concat());
        for group in self.groups.iter().filter(|group| group.chosen) {
            let columns = self.row(bench, group, Some(budget_seconds.into())).columns;
            let mut cells = vec![span(&group.sizes), group.primes.len().to_string()];
            for task in 0..TASKS.len() {
                cells.extend(columns.map(|times| cell(times[task])));
            }
            row(&cells);
        }
        println!(
            "\nEach time is a median over the row's primes, on one thread. \
             One marked ≈ is an estimate."
        );
    }

    pub(crate) fn stored_rows(&self, bench: &mut Bench) -> Vec<Row> {
        let rows = self.groups.iter().map(|group| self.row(bench, group, None));
        rows.collect()
    }

    /// With no budget, nothing is run.
    fn row(&self, bench: &mut Bench, group: &Group, budget: Option<f64>) -> Row {
        let mut runner = Runner {
            bench,
            budget,
            count: group.primes.len(),
        };
        let each_prime = |prime| {
            let [auto, cheng, descent] = METHODS.map(|method| runner.ours(prime, method));
            [auto, cheng, descent, self.pari(&mut runner, prime)]
        };
        let results: Vec<_> = group.primes.iter().map(each_prime).collect();
        let medians = |column: usize| {
            [0, 1].map(|task| median(results.iter().map(|columns| columns[column][task])))
        };
        Row {
            bits: *group.sizes.end(),
            columns: std::array::from_fn(medians),
        }
    }

    fn pari(&self, runner: &mut Runner, prime: &Prime) -> Times {
        let jobs = |prime| [Job::PariProve { prime }, Job::PariCheck { prime }];
        if prime.bits <= PARI_ALWAYS_BITS {
            return jobs(prime).map(|job| runner.run(job).map(measured));
        }
        let usual = Prime::usual(PARI_ALWAYS_BITS);
        let nearest = (self.groups.iter().rev())
            .map(|group| &group.primes[0])
            .filter(|smaller| (PARI_ALWAYS_BITS..prime.bits).contains(&smaller.bits))
            .find_map(|smaller| {
                let [prove, check] = jobs(smaller).map(|job| runner.stored(job));
                Some((smaller.bits, [Some(prove?), Some(check?)]))
            });
        let (bits, known) =
            nearest.unwrap_or_else(|| (usual.bits, jobs(&usual).map(|job| runner.run(job))));
        let ratio = prime.bits as f64 / bits as f64;
        let estimates = [0, 1].map(|task| Some(known[task]? * ratio.powi(PARI_GROWTH[task])));
        runner.within_budget(jobs(prime), estimates)
    }
}

struct Runner<'a> {
    bench: &'a mut Bench,
    budget: Option<f64>,
    /// The primes in the row.
    count: usize,
}

impl Runner<'_> {
    fn stored(&self, job: Job) -> Option<f64> {
        Some(self.bench.stored(job)?.seconds)
    }

    fn run(&mut self, job: Job) -> Option<f64> {
        if self.budget.is_some() {
            self.bench.measure_one_of(self.count * COLUMNS.len(), job);
        }
        self.stored(job)
    }

    fn ours(&mut self, prime: &Prime, method: &'static str) -> Times {
        let plan = Job::Plan { prime, method };
        let proving = self.run(plan);
        let checking = self.bench.stored(plan).map(|plan| plan.seconds_to_check);
        let jobs = [Job::prove(prime, method, 1), Job::check(prime, method, 1)];
        self.within_budget(jobs, [proving, checking])
    }

    /// Runs a proof and its check if the budget allows. If not, a result that is stored is still
    /// better than an estimate.
    fn within_budget(&mut self, jobs: [Job; 2], estimates: [Option<f64>; 2]) -> Times {
        let mut possible = true;
        [0, 1].map(|task| {
            let affordable = estimates[task].is_some_and(|time| Some(time) <= self.budget);
            let time = match affordable && possible {
                true => self.run(jobs[task]).map(measured),
                false => (self.stored(jobs[task]).map(measured)).or(estimates[task].map(estimated)),
            };
            possible = time.is_some_and(|time| !time.estimated);
            time
        })
    }
}

fn measured(seconds: f64) -> Time {
    Time {
        seconds,
        estimated: false,
    }
}

fn estimated(seconds: f64) -> Time {
    Time {
        seconds,
        estimated: true,
    }
}

/// Of an even count, the longer of the middle two. It is an estimate if any time up to it is one.
fn median(times: impl Iterator<Item = Option<Time>>) -> Option<Time> {
    let mut times: Vec<_> = times.collect::<Option<_>>()?;
    times.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
    times.truncate(times.len() / 2 + 1);
    Some(Time {
        seconds: times.last()?.seconds,
        estimated: times.iter().any(|time| time.estimated),
    })
}

fn cell(figure: Option<Time>) -> String {
    match figure {
        None => "not measured".into(),
        Some(figure) if figure.seconds == OUT_OF_REACH => "out of reach".into(),
        Some(figure) if figure.estimated => format!("≈ {}", time(figure.seconds)),
        Some(figure) => time(figure.seconds),
    }
}

fn span(sizes: &RangeInclusive<u64>) -> String {
    match (sizes.start(), sizes.end()) {
        (least, most) if least == most => most.to_string(),
        (least, most) => format!("{least} to {most}"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_median_that_rests_on_an_estimate_is_marked() {
        let of = |times: [Time; 3]| cell(median(times.map(Some).into_iter()));
        assert_eq!(of([estimated(9.0), measured(1.0), measured(2.0)]), "2.00 s");
        assert_eq!(
            of([measured(9.0), estimated(1.0), measured(2.0)]),
            "≈ 2.00 s"
        );
        let never = estimated(OUT_OF_REACH);
        assert_eq!(of([never, measured(1.0), never]), "out of reach");
        assert_eq!(median([Some(measured(1.0)), None].into_iter()), None);
    }
}
