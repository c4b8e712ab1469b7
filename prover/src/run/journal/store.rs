//! The files that hold congruences: their names, their headers and their plan.

use std::path::PathBuf;
use std::time::Duration;

use num_bigint::BigUint;
use serde::{Deserialize, Serialize};

use super::Journal;
use super::file::Reading;
use super::folder::{Entry, Folder, Label};
use crate::event::Observer;
use crate::methods::{SoundPlan, StoredPlan};
use crate::steps::Stop;
use crate::strategy::Strategy;
use crate::{Error, Method};

/// What was asked for: all that decides the plan.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Request {
    /// The modulus of the ring.
    n: String,
    method: Method,
    min_congruences: u64,
}

#[derive(Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Header {
    request: Request,
    plan: StoredPlan,
    content: Content,
}

/// What follows the header.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub(super) enum Content {
    /// Some finished congruences.
    Finished,
    /// The coefficients of (X + a)^⌊q / 2^left⌋.
    State { a: u32, left: u64 },
}

impl Label for Content {
    type Header = Header;

    fn file_name(self, tag: &str) -> String {
        match self {
            Self::Finished => format!("{tag}.done"),
            Self::State { a, left } => format!("{a}-{left}-{tag}.state"),
        }
    }

    fn of(file_name: &str) -> Option<Self> {
        if file_name.ends_with(".done") {
            return Some(Self::Finished);
        }
        let mut parts = file_name.strip_suffix(".state")?.split('-');
        Some(Self::State {
            a: parts.next()?.parse().ok()?,
            left: parts.next()?.parse().ok()?,
        })
    }

    /// The finished work comes first, and then the states, furthest first.
    fn rank(self) -> u64 {
        match self {
            Self::Finished => 0,
            Self::State { left, .. } => left,
        }
    }
}

pub(crate) struct Store<'a> {
    pub(super) q: &'a BigUint,
    pub(super) folder: Folder<'a>,
    pub(super) interval: Duration,
    request: Request,
}

impl<'a> Store<'a> {
    pub(super) fn new(journal: Journal<'a>, q: &'a BigUint, strategy: Strategy) -> Self {
        let request = Request {
            n: q.to_string(),
            method: strategy.name,
            min_congruences: strategy.least_s,
        };
        let folder = Folder::new(journal, &request.n, strategy, &strategy.plan_key());
        Self {
            q,
            folder,
            interval: journal.interval,
            request,
        }
    }

    /// The plan that earlier work on this request followed, if it is sound.
    pub(crate) fn plan(&self, observer: Observer<'_>) -> Result<Option<SoundPlan>, Stop> {
        let mut tried = Vec::new();
        let restore = |entry: Entry<Content>| match entry.reading {
            Reading::Intact(header, _)
                if header.request == self.request && !tried.contains(&header.plan) =>
            {
                let plan = header.plan.restore(self.q, observer);
                tried.push(header.plan);
                plan
            }
            _ => Ok(None),
        };
        self.folder.scan(|_| true, restore)
    }

    pub(super) fn header(&self, plan: &StoredPlan, content: Content) -> Header {
        Header {
            request: self.request.clone(),
            plan: plan.clone(),
            content,
        }
    }

    pub(super) fn write(
        &self,
        plan: &StoredPlan,
        content: Content,
        body: &[u8],
    ) -> Result<PathBuf, Error> {
        self.folder
            .write(content, &self.header(plan, content), body)
    }
}
