//! Saves the work of one process, and finds that of earlier ones.

mod file;
mod store;

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard};
use std::time::{Duration, Instant};

use aks_schema::Digest;

use super::Ledger;
use crate::event::Observer;
use crate::methods::{Design, Recipe};
use crate::steps::congruence::Outcome;
use crate::{Error, Note, Shard};

use file::{Content, Reading};
pub(crate) use store::Store;
use store::{Entry, remove};

/// A finished congruence is a in 4 bytes, 1 if it holds or else 0, and its digest.
const RECORD_BYTES: usize = 4 + 1 + 32;

pub(super) struct Checkpoint<'a> {
    store: Store<'a>,
    design: &'a Design,
    plan: Recipe,
    /// The squarings left in each congruence of the share that was found begun, by position.
    begun: BTreeMap<usize, u64>,
    own: Mutex<Own>,
}

/// The work that this process answers for, and the files that its next saves will replace.
struct Own {
    finished: BTreeMap<usize, Outcome>,
    finished_files: Vec<PathBuf>,
    state_files: BTreeMap<usize, PathBuf>,
    unsaved: bool,
    saved_at: Instant,
}

/// What a sound file of this plan holds.
enum Work {
    Finished(Vec<(usize, Outcome)>),
    State {
        position: usize,
        left: u64,
        coefficients: Vec<u8>,
    },
}

impl<'a> Checkpoint<'a> {
    /// Enters every shard's finished work in the ledger, and takes over the files of this share.
    pub(super) fn open(
        store: Store<'a>,
        design: &'a Design,
        shard: Shard,
        ledger: &mut Ledger,
        observer: Observer<'_>,
    ) -> Result<Self, Error> {
        store.prepare()?;
        let own = Mutex::new(Own {
            finished: BTreeMap::new(),
            finished_files: Vec::new(),
            state_files: BTreeMap::new(),
            unsaved: false,
            saved_at: Instant::now(),
        });
        let mut checkpoint = Self {
            store,
            design,
            plan: Recipe::of(design),
            begun: BTreeMap::new(),
            own,
        };
        checkpoint.gather_finished(shard, ledger, observer)?;
        checkpoint.begun = checkpoint.gather_states(shard, ledger, observer)?;

        let known = |(position, outcome): &(usize, &Option<Outcome>)| {
            shard.has(*position) && outcome.is_some()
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
        let visit = |entry: Entry, reading| {
            if let Some(Work::Finished(records)) = self.accept(&entry, reading, observer)? {
                for &(position, outcome) in &records {
                    ledger.0[position] = Some(outcome);
                }
                if records.iter().all(|&(position, _)| shard.has(position)) {
                    let mut own = self.own();
                    own.finished.extend(records);
                    own.finished_files.push(entry.path);
                }
            }
            Ok(None::<()>)
        };
        self.store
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
        self.store.scan(wanted, |entry, reading| {
            if let Some(Work::State { position, left, .. }) =
                self.accept(&entry, reading, observer)?
            {
                let best = begun.get(&position).copied().unwrap_or(u64::MAX);
                if ledger.0[position].is_some() || position > horizon || left > best {
                    remove(&entry.path);
                } else if left < best {
                    // Of two equal states neither goes, or two processes might remove one each.
                    begun.insert(position, left);
                    self.replace_state(position, entry.path);
                }
            }
            Ok(None::<()>)
        })?;
        Ok(begun)
    }

    /// The squarings that a congruence had left, if it was found begun.
    pub(super) fn begun(&self, position: usize) -> Option<u64> {
        self.begun.get(&position).copied()
    }

    /// The furthest state of a congruence: the squarings left, and the coefficients.
    pub(super) fn load_state(
        &self,
        position: usize,
        observer: Observer<'_>,
    ) -> Result<Option<(u64, Vec<u8>)>, Error> {
        if self.begun(position).is_none() {
            return Ok(None);
        }
        let shift = self.design.shifts[position];
        let wanted = |content| matches!(content, Content::State { a, .. } if a == shift);
        self.store.scan(wanted, |entry, reading| {
            Ok(match self.accept(&entry, reading, observer)? {
                Some(Work::State {
                    left, coefficients, ..
                }) => Some((left, coefficients)),
                _ => None,
            })
        })
    }

    pub(super) fn save_state(
        &self,
        position: usize,
        left: u64,
        coefficients: &[u8],
    ) -> Result<(), Error> {
        let content = Content::State {
            a: self.design.shifts[position],
            left,
        };
        self.replace_state(
            position,
            self.store.write(&self.plan, content, coefficients)?,
        );
        Ok(())
    }

    fn replace_state(&self, position: usize, path: PathBuf) {
        if let Some(older) = self.own().state_files.insert(position, path) {
            remove(&older);
        }
    }

    /// Notes an outcome. Outcomes are saved together, once in each interval.
    pub(super) fn finish(
        &self,
        position: usize,
        outcome: Outcome,
        interval: Duration,
    ) -> Result<(), Error> {
        let mut own = self.own();
        own.finished.insert(position, outcome);
        own.unsaved = true;
        let due = own.saved_at.elapsed() >= interval || !outcome.holds;
        drop(own);
        if due { self.save_finished() } else { Ok(()) }
    }

    /// Writes all the outcomes to one file, and removes the files that this makes needless.
    pub(super) fn save_finished(&self) -> Result<(), Error> {
        let own = &mut *self.own();
        if own.unsaved {
            let mut body = Vec::with_capacity(own.finished.len() * RECORD_BYTES);
            for (&position, outcome) in &own.finished {
                body.extend(self.design.shifts[position].to_be_bytes());
                body.push(outcome.holds.into());
                body.extend(outcome.sha256.0);
            }
            let path = self.store.write(&self.plan, Content::Finished, &body)?;
            own.finished_files
                .drain(..)
                .for_each(|older| remove(&older));
            own.finished_files.push(path);
            (own.unsaved, own.saved_at) = (false, Instant::now());
        }
        let failure = own.finished.iter().find(|(_, outcome)| !outcome.holds);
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
        entry: &Entry,
        reading: Reading,
        observer: Observer<'_>,
    ) -> Result<Option<Work>, Error> {
        let path = entry.path.clone();
        let work = match reading {
            Reading::Intact(header, body)
                if header.request == self.store.request && header.plan == self.plan =>
            {
                self.decode(header.content, body)
                    .filter(|_| header.content == entry.content)
            }
            Reading::Intact(..) | Reading::LaterVersion => {
                return observer.note(Note::Foreign { path }).map(|()| None);
            }
            Reading::Damaged => None,
        };
        if work.is_none() {
            remove(&path);
            observer.note(Note::Damaged { path })?;
        }
        Ok(work)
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
                        Outcome {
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
                let (bits, n) = (self.store.n.bits(), self.store.n.to_bytes_be());
                let sound = (1..bits).contains(&left)
                    && body.len() as u64 == self.design.element_bytes(bits)
                    && body.chunks(n.len()).all(|coefficient| *coefficient < *n);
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
        self.design.shifts.binary_search(&a).ok()
    }

    fn own(&self) -> MutexGuard<'_, Own> {
        self.own.lock().expect("no worker panicked")
    }
}
