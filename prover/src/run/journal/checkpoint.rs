//! Saves the congruences of one process, and finds those of earlier ones.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard};

use aks_schema::Digest;

use super::folder::{Entry, remove};
use super::store::{Content, Store};
use super::timer::Timer;
use crate::event::Observer;
use crate::methods::{StoredPlan, Workload};
use crate::run::ledger::Ledger;
use crate::steps::congruence::Finished;
use crate::{Error, Note, Shard};

/// A finished congruence is a in 4 bytes, 1 if it holds or else 0, and its digest.
const RECORD_BYTES: usize = 4 + 1 + 32;

pub(crate) struct Checkpoint<'a> {
    store: Store<'a>,
    plan: &'a Workload,
    stored: StoredPlan,
    /// The squarings left in each congruence of the share that was found begun, by position.
    begun: BTreeMap<usize, u64>,
    own: Mutex<Own>,
}

/// The work that this process answers for, and the files that its next saves will replace.
struct Own {
    finished: BTreeMap<usize, Finished>,
    finished_files: Vec<PathBuf>,
    state_files: BTreeMap<usize, PathBuf>,
    unsaved: bool,
    timer: Timer,
}

/// What a sound file of this plan holds.
enum Work {
    Finished(Vec<(usize, Finished)>),
    State {
        position: usize,
        left: u64,
        coefficients: Vec<u8>,
    },
}

impl<'a> Checkpoint<'a> {
    /// Enters every shard's finished work in the ledger, and takes over the files of this share.
    pub(crate) fn open(
        store: Store<'a>,
        plan: &'a Workload,
        shard: Shard,
        ledger: &mut Ledger,
        observer: Observer<'_>,
    ) -> Result<Self, Error> {
        store.folder.prepare()?;
        let own = Mutex::new(Own {
            finished: BTreeMap::new(),
            finished_files: Vec::new(),
            state_files: BTreeMap::new(),
            unsaved: false,
            timer: Timer::start(store.interval),
        });
        let mut checkpoint = Self {
            store,
            plan,
            stored: StoredPlan::of(plan),
            begun: BTreeMap::new(),
            own,
        };
        checkpoint.gather_finished(shard, ledger, observer)?;
        checkpoint.begun = checkpoint.gather_states(shard, ledger, observer)?;

        let known = |(position, congruence): &(usize, &Option<Finished>)| {
            shard.has(*position) && congruence.is_some()
        };
        let finished = ledger.0.iter().enumerate().filter(known).count() as u64;
        let unfinished = checkpoint.begun.len() as u64;
        if finished + unfinished > 0 {
            observer.note(Note::Resumed {
                finished,
                unfinished,
            })?;
        }
        Ok(checkpoint)
    }

    fn gather_finished(
        &self,
        shard: Shard,
        ledger: &mut Ledger,
        observer: Observer<'_>,
    ) -> Result<(), Error> {
        let visit = |entry| {
            if let Some((Work::Finished(records), path)) = self.accept(entry, observer)? {
                for &(position, congruence) in &records {
                    ledger.0[position] = Some(congruence);
                }
                if records.iter().all(|&(position, _)| shard.has(position)) {
                    let mut own = self.own();
                    own.finished.extend(records);
                    own.finished_files.push(path);
                }
            }
            Ok::<Option<()>, Error>(None)
        };
        self.store
            .folder
            .scan(|content| content == Content::Finished, visit)
            .map(drop)
    }

    /// Keeps the furthest state of each congruence that is still needed, and removes the others.
    fn gather_states(
        &self,
        shard: Shard,
        ledger: &Ledger,
        observer: Observer<'_>,
    ) -> Result<BTreeMap<usize, u64>, Error> {
        let horizon = ledger.horizon();
        let mut begun = BTreeMap::new();
        // Other shards' states are large, and none of our business.
        let wanted = |content| match content {
            Content::State { a, .. } => self.position(a).is_none_or(|found| shard.has(found)),
            Content::Finished => false,
        };
        self.store.folder.scan(wanted, |entry| {
            if let Some((Work::State { position, left, .. }, path)) =
                self.accept(entry, observer)?
            {
                let best = begun.get(&position).copied().unwrap_or(u64::MAX);
                if ledger.0[position].is_some() || position > horizon || left > best {
                    remove(&path);
                } else if left < best {
                    // Of two equal states neither goes, or two processes might remove one each.
                    begun.insert(position, left);
                    self.replace_state(position, path);
                }
            }
            Ok::<Option<()>, Error>(None)
        })?;
        Ok(begun)
    }

    /// Tells when a congruence that starts now should save its state.
    pub(crate) fn timer(&self) -> Timer {
        Timer::start(self.store.interval)
    }

    /// The squarings that a congruence had left, if it was found begun.
    pub(crate) fn begun(&self, position: usize) -> Option<u64> {
        self.begun.get(&position).copied()
    }

    /// The furthest state of a congruence: the squarings left, and the coefficients.
    pub(crate) fn load_state(
        &self,
        position: usize,
        observer: Observer<'_>,
    ) -> Result<Option<(u64, Vec<u8>)>, Error> {
        if self.begun(position).is_none() {
            return Ok(None);
        }
        let shift = self.plan.shifts[position];
        let wanted = |content| matches!(content, Content::State { a, .. } if a == shift);
        self.store.folder.scan(wanted, |entry| {
            Ok(match self.accept(entry, observer)? {
                Some((
                    Work::State {
                        left, coefficients, ..
                    },
                    _,
                )) => Some((left, coefficients)),
                _ => None,
            })
        })
    }

    pub(crate) fn save_state(
        &self,
        position: usize,
        left: u64,
        coefficients: &[u8],
    ) -> Result<(), Error> {
        let content = Content::State {
            a: self.plan.shifts[position],
            left,
        };
        self.replace_state(
            position,
            self.store.write(&self.stored, content, coefficients)?,
        );
        Ok(())
    }

    fn replace_state(&self, position: usize, path: PathBuf) {
        if let Some(older) = self.own().state_files.insert(position, path) {
            remove(&older);
        }
    }

    /// Notes a finished congruence. They are saved together, once in each interval.
    pub(crate) fn finish(&self, position: usize, congruence: Finished) -> Result<(), Error> {
        let mut own = self.own();
        own.finished.insert(position, congruence);
        own.unsaved = true;
        let due = own.timer.is_due() || !congruence.holds;
        drop(own);
        if due { self.save_finished() } else { Ok(()) }
    }

    /// Writes all the finished congruences to one file, and removes the files that this makes needless.
    pub(crate) fn save_finished(&self) -> Result<(), Error> {
        let own = &mut *self.own();
        if own.unsaved {
            let mut body = Vec::with_capacity(own.finished.len() * RECORD_BYTES);
            for (&position, congruence) in &own.finished {
                body.extend(self.plan.shifts[position].to_be_bytes());
                body.push(congruence.holds.into());
                body.extend(congruence.sha256.0);
            }
            let path = self.store.write(&self.stored, Content::Finished, &body)?;
            own.finished_files
                .drain(..)
                .for_each(|older| remove(&older));
            own.finished_files.push(path);
            own.unsaved = false;
            own.timer.restart();
        }
        let failure = own
            .finished
            .iter()
            .find(|(_, congruence)| !congruence.holds);
        let horizon = failure.map_or(usize::MAX, |(&position, _)| position);
        let needless = |position: &usize, _: &mut PathBuf| {
            *position > horizon || own.finished.contains_key(position)
        };
        own.state_files
            .extract_if(.., needless)
            .for_each(|(_, path)| remove(&path));
        Ok(())
    }

    /// The work in a file, if it is sound and of this plan. If not, the user hears why.
    fn accept(
        &self,
        entry: Entry<Content>,
        observer: Observer<'_>,
    ) -> Result<Option<(Work, PathBuf)>, Error> {
        entry.accept(observer, |content, header, body| {
            let ours = header == self.store.header(&self.stored, content);
            self.decode(content, body).filter(|_| ours)
        })
    }

    fn decode(&self, content: Content, body: Vec<u8>) -> Option<Work> {
        match content {
            Content::Finished => {
                let (records, []) = body.as_chunks::<RECORD_BYTES>() else {
                    return None;
                };
                let decode = |&[a0, a1, a2, a3, holds, ref digest @ ..]: &[u8; RECORD_BYTES]| {
                    let position = self.position(u32::from_be_bytes([a0, a1, a2, a3]))?;
                    let holds = bool::try_from(holds).ok()?;
                    Some((
                        position,
                        Finished {
                            holds,
                            sha256: Digest(*digest),
                        },
                    ))
                };
                records
                    .iter()
                    .map(decode)
                    .collect::<Option<_>>()
                    .map(Work::Finished)
            }
            Content::State { a, left } => {
                let (bits, q) = (self.store.q.bits(), self.store.q.to_bytes_be());
                let sound = (1..bits).contains(&left)
                    && body.len() as u64 == self.plan.sizes().element_bytes(bits)
                    && body.chunks(q.len()).all(|coefficient| *coefficient < *q);
                let position = self.position(a).filter(|_| sound)?;
                Some(Work::State {
                    position,
                    left,
                    coefficients: body,
                })
            }
        }
    }

    fn position(&self, a: u32) -> Option<usize> {
        self.plan.shifts.binary_search(&a).ok()
    }

    fn own(&self) -> MutexGuard<'_, Own> {
        self.own.lock().expect("no worker panicked")
    }
}
