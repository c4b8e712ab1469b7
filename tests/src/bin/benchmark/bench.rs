//! Measures each job at most once in a run, and keeps the results for later runs.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::fs;
use std::path::PathBuf;

use crate::Result;
use crate::job::{Job, Measurement};
use crate::peers::Tool;

/// When an earlier run's result stands in for a new measurement.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Reuse {
    Never,
    IfStored,
    Only,
}

pub(crate) struct Bench {
    dir: PathBuf,
    reuse: Reuse,
    stored: BTreeMap<String, Measurement>,
    tried: HashSet<String>,
    written: HashMap<PathBuf, Vec<u8>>,
    ready: HashMap<Tool, bool>,
    failures: usize,
}

impl Bench {
    pub(crate) fn open(dir: PathBuf, reuse: Reuse) -> Result<Self> {
        fs::create_dir_all(&dir)?;
        let results = dir.join("results.json");
        let stored = match fs::read(&results) {
            Ok(text) => serde_json::from_slice(&text)
                .map_err(|error| format!("{}: {error}; remove it", results.display()))?,
            Err(_) => BTreeMap::new(),
        };
        let mut bench = Self {
            dir,
            reuse,
            stored,
            tried: HashSet::new(),
            written: HashMap::new(),
            ready: HashMap::new(),
            failures: 0,
        };
        if reuse != Reuse::Only {
            Tool::GnuTime.prepare(&bench.dir)?;
            // At the start, so that nobody learns of a missing peer after twenty minutes.
            for tool in [Tool::IsAksPrime, Tool::Ntl, Tool::Pari] {
                let outcome = tool.prepare(&bench.dir);
                let outcome = outcome.inspect_err(|advice| eprintln!("benchmark: {advice}"));
                bench.ready.insert(tool, outcome.is_ok());
            }
        }
        Ok(bench)
    }

    pub(crate) fn failures(&self) -> usize {
        self.failures
    }

    /// The latest result, from this run or an earlier one.
    pub(crate) fn stored(&self, job: Job) -> Option<Measurement> {
        self.stored.get(&key(job)).copied()
    }

    /// `None` if there is no result. A failure is reported, and does not end the run.
    pub(crate) fn measure(&mut self, job: Job) -> Option<Measurement> {
        let wanted = match self.reuse {
            Reuse::Never => true,
            Reuse::IfStored => self.stored(job).is_none(),
            Reuse::Only => false,
        };
        if wanted && self.tried.insert(key(job)) {
            self.stored.remove(&key(job));
            if let Err(error) = self.run(job) {
                eprintln!("benchmark: {job:?}: {error}");
                self.failures += 1;
            }
        }
        self.stored(job)
    }

    fn run(&mut self, job: Job) -> Result<()> {
        if job.tool().is_some_and(|tool| !self.ready[&tool]) {
            return Err("the peer is missing".into());
        }
        if let Some(source) = job.source()
            && self.stored(source).is_none()
        {
            self.measure(source).ok_or("there is nothing to check")?;
        }
        let measurement = job.run(&self.dir)?;
        // Only one kernel's certificate is checked, so the others must be the same bytes.
        if let Job::Prove { .. } = job {
            let path = job.certificate(&self.dir);
            let text = fs::read(&path)?;
            if *self.written.entry(path).or_insert_with(|| text.clone()) != text {
                return Err("another kernel or thread count wrote a different certificate".into());
            }
        }
        self.stored.insert(key(job), measurement);
        let draft = self.dir.join("results.draft");
        fs::write(&draft, serde_json::to_vec_pretty(&self.stored)?)?;
        Ok(fs::rename(draft, self.dir.join("results.json"))?)
    }
}

fn key(job: Job) -> String {
    format!("{job:?}").replace('"', "")
}

/// "NTL's time" for the certificate behind `ours`: one squaring of its size, times bits(n) · s.
pub(crate) fn ntl_seconds(
    bits: u64,
    ours: Measurement,
    get: impl FnOnce(Job) -> Option<Measurement>,
) -> Option<f64> {
    let coefficients = ours.coefficients;
    let square = get(Job::NtlSquare { bits, coefficients })?;
    Some(square.seconds * (bits * ours.congruences) as f64)
}
