//! The files that hold the search for links.

use std::path::PathBuf;

use num_bigint::BigUint;
use serde::{Deserialize, Serialize};

use super::Journal;
use super::folder::{Entry, Folder, Label, remove};
use super::timer::Timer;
use crate::descent::{Advanced, Trail};
use crate::event::Observer;
use crate::strategy::{Route, Strategy};
use crate::{Error, Method, Note};

/// What was asked for: all that decides the links.
#[derive(Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Request {
    n: String,
    method: Method,
    /// `cheng` has none.
    descend_to: Option<u64>,
    safe: bool,
}

#[derive(PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Header {
    request: Request,
    content: Content,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
enum Content {
    Trail { effort: u64 },
}

impl Label for Content {
    type Header = Header;

    fn file_name(self, tag: &str) -> String {
        let Self::Trail { effort } = self;
        format!("{effort}-{tag}.links")
    }

    fn of(file_name: &str) -> Option<Self> {
        let (effort, _tag) = file_name.strip_suffix(".links")?.split_once('-')?;
        let effort = effort.parse().ok()?;
        Some(Self::Trail { effort })
    }

    /// The furthest comes first.
    fn rank(self) -> u64 {
        let Self::Trail { effort } = self;
        u64::MAX - effort
    }
}

/// Keeps the latest trail of one process.
pub(crate) struct TrailStore<'a> {
    folder: Folder<'a>,
    request: Request,
    /// The file that the next save replaces.
    latest: Option<PathBuf>,
    timer: Timer,
}

impl<'a> TrailStore<'a> {
    pub(super) fn new(journal: Journal<'a>, n: &BigUint, strategy: Strategy) -> Self {
        let (descend_to, suffix) = match strategy.route {
            Route::Down { bits, safe: true } => (Some(bits), format!("safe-{bits}-links")),
            Route::Down { bits, .. } => (Some(bits), format!("{bits}-links")),
            Route::Direct | Route::OneLink => (None, "links".to_owned()),
        };
        let request = Request {
            n: n.to_string(),
            method: strategy.name,
            descend_to,
            safe: strategy.is_safe(),
        };
        Self {
            folder: Folder::new(journal, &request.n, strategy, &suffix),
            request,
            latest: None,
            timer: Timer::start(journal.interval),
        }
    }

    /// The furthest trail that any process has left, or an empty one. Shorter ones are removed.
    pub(crate) fn open(&mut self, observer: Observer<'_>) -> Result<Trail, Error> {
        self.folder.prepare()?;
        let decode = |content, header: Header, body: Vec<u8>| {
            let trail = serde_json::from_slice::<Trail>(&body).ok();
            trail.filter(|_| header == self.header(content))
        };
        let mut furthest: Option<(Trail, PathBuf)> = None;
        let visit = |entry: Entry<Content>| {
            match (entry.accept(observer, decode)?, &furthest) {
                (found, None) => furthest = found,
                // Of two equal trails neither goes, or two processes might remove one each.
                (Some((trail, path)), Some((best, _))) if trail.effort() < best.effort() => {
                    remove(&path);
                }
                _ => {}
            }
            Ok::<Option<()>, Error>(None)
        };
        self.folder.scan(|_| true, visit)?;
        let Some((trail, path)) = furthest else {
            return Ok(Trail::default());
        };
        self.latest = Some(path);
        observer.note(Note::ResumedLinks)?;
        Ok(trail)
    }

    /// Runs a search, and saves its advances: once in each interval, and however it ends.
    pub(crate) fn keep<T>(
        &mut self,
        trail: &mut Trail,
        search: impl FnOnce(&mut Trail, Advanced<'_>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let mut unsaved = false;
        let found = search(trail, &mut |trail| {
            unsaved = !self.timer.is_due();
            if unsaved { Ok(()) } else { self.save(trail) }
        });
        if unsaved {
            self.save(trail)?;
        }
        found
    }

    fn save(&mut self, trail: &Trail) -> Result<(), Error> {
        let effort = trail.effort();
        let content = Content::Trail { effort };
        let body = serde_json::to_vec(trail).expect("every key is a string");
        let path = self.folder.write(content, &self.header(content), &body)?;
        if let Some(older) = self.latest.replace(path) {
            remove(&older);
        }
        self.timer.restart();
        Ok(())
    }

    fn header(&self, content: Content) -> Header {
        Header {
            request: self.request.clone(),
            content,
        }
    }
}
