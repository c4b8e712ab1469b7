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
    repeat_seconds: f64,
    stored: BTreeMap<String, Measurement>,
    tried: HashSet<String>,
    written: HashMap<PathBuf, Vec<u8>>,
    missing: Vec<Tool>,
    failures: usize,
}

impl Bench {
    pub(crate) fn open(
        dir: PathBuf,
        reuse: Reuse,
        tools: &[Tool],
        repeat_seconds: u32,
    ) -> Result<Self> {
        fs::create_dir_all(&dir)?;
        let results = dir.join("results.json");
        let stored = match fs::read(&results) {
            Ok(text) => serde_json::from_slice(&text)
                .map_err(|error| format!("{}: {error}; remove it", results.display()))?,
            Err(_) => BTreeMap::new(),
        };
        let mut missing = Vec::new();
        if reuse != Reuse::Only {
            Tool::GnuTime.prepare(&dir)?;
            // At the start, so that nobody learns of a missing peer after twenty minutes.
            for &tool in tools {
                if let Err(advice) = tool.prepare(&dir) {
                    eprintln!("benchmark: {advice}");
                    missing.push(tool);
                }
            }
        }
        Ok(Self {
            dir,
            reuse,
            repeat_seconds: repeat_seconds.into(),
            stored,
            tried: HashSet::new(),
            written: HashMap::new(),
            missing,
            failures: 0,
        })
    }

    pub(crate) fn failures(&self) -> usize {
        self.failures
    }

    /// Where a job leaves its certificate.
    pub(crate) fn certificate(&self, job: Job) -> PathBuf {
        job.certificate(&self.dir)
    }

    /// The latest result, from this run or an earlier one.
    pub(crate) fn stored(&self, job: Job) -> Option<Measurement> {
        self.stored.get(&key(job)).copied()
    }

    /// `None` if there is no result. A failure is reported, and does not end the run.
    pub(crate) fn measure(&mut self, job: Job) -> Option<Measurement> {
        self.measure_one_of(1, job)
    }

    /// The same for one of `count` jobs behind a single figure, which share the time for repeats.
    pub(crate) fn measure_one_of(&mut self, count: usize, job: Job) -> Option<Measurement> {
        let wanted = match self.reuse {
            Reuse::Never => true,
            Reuse::IfStored => self.stored(job).is_none(),
            Reuse::Only => false,
        };
        if wanted && self.tried.insert(key(job)) {
            match self.run(job, count) {
                Ok(run) if matches!(job, Job::Plan { .. }) || run.seconds < 1.0 => {}
                // A row can take minutes, so show that it is on its way.
                Ok(run) => eprintln!("benchmark: {}: {:.2} s", key(job), run.seconds),
                Err(error) => {
                    eprintln!("benchmark: {}: {error}", key(job));
                    self.failures += 1;
                }
            }
        }
        self.stored(job)
    }

    fn run(&mut self, job: Job, count: usize) -> Result<Measurement> {
        // So that a failure leaves no older result in its place.
        self.stored.remove(&key(job));
        self.save()?;
        if job.tool().is_some_and(|tool| self.missing.contains(&tool)) {
            return Err("the peer is missing".into());
        }
        let path = job.certificate(&self.dir);
        if let Some(source) = job.source()
            && !path.exists()
        {
            self.stored.remove(&key(source));
            self.measure_one_of(count, source)
                .ok_or("there is nothing to check")?;
        }
        let measurement = job.run(&self.dir, self.repeat_seconds / count as f64)?;
        // Only one kernel's certificate is checked, so the others must be the same bytes.
        if let Job::Prove { .. } = job {
            let text = fs::read(&path)?;
            if *self.written.entry(path).or_insert_with(|| text.clone()) != text {
                return Err("another kernel or thread count wrote a different certificate".into());
            }
        }
        self.stored.insert(key(job), measurement);
        self.save()?;
        Ok(measurement)
    }

    fn save(&self) -> Result<()> {
        let draft = self.dir.join("results.draft");
        fs::write(&draft, serde_json::to_vec_pretty(&self.stored)?)?;
        Ok(fs::rename(draft, self.dir.join("results.json"))?)
    }
}

fn key(job: Job) -> String {
    format!("{job:?}").replace('"', "")
}
