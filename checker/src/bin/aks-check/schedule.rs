//! Runs small certificates side by side and large ones alone, and hands back reports in input order.

use std::cell::LazyCell;
use std::io::{self, ErrorKind};
use std::iter::from_fn;

use aks_checker::Step;
use aks_cli::console::{Progress, available_memory, in_order};
use aks_schema::{Claim, Decimal, Proof, Witness};
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::judge::Judge;
use crate::report::Report;
use crate::source::Entry;

const SMALL_TEXT_BYTES: usize = 256 << 10;
/// Above this, even a strong test takes long enough to deserve a progress bar.
const SMALL_BITS: u64 = 4096;
const SMALL_RING_BITS: u64 = 1 << 22;
/// Ring bits times squarings. A 256-bit `kummer` proof is about half of this.
const SMALL_WORK: u64 = 1 << 29;
/// In those units, a link takes about the cube of its bits, over this.
const LINK_DISCOUNT: u64 = 256;
const DENSE_COST: u64 = 16;

thread_local! {
    /// Each worker has a pool of one thread. In a shared pool, a thread that waits within one
    /// certificate would take up another, and charge it to the first one's time limit.
    static OWN_POOL: Result<ThreadPool, String> = pool(1);
}

/// Gives `take` each report. Once it answers `false`, any further entry is a broken pipe.
pub(crate) fn run(
    entries: impl Iterator<Item = Entry> + Send,
    judge: &Judge,
    threads: usize,
    display: &Progress,
    mut take: impl FnMut(Report) -> io::Result<bool>,
) -> io::Result<()> {
    // Each thread takes address space, and a hostile file must be refused even where there is little.
    let shared_pool = LazyCell::new(|| pool(threads));
    let (mut entries, mut is_read) = (entries.peekable(), true);
    // The first certificate is usually the only one, and then deserves every thread.
    while let Some(entry) = entries.next() {
        is_read.then_some(()).ok_or(ErrorKind::BrokenPipe)?;
        is_read = take(match entry.certificate {
            Ok(_) => install(&shared_pool, || judge_alone(judge, entry, display))?,
            Err(_) => judge.judge(entry, 0, &|_| {}),
        })?;
        if is_read
            && entries
                .peek()
                .is_some_and(|next| next.certificate.is_ok() && is_small(next))
        {
            let memory = available_memory() / threads as u64;
            let work =
                |it| OWN_POOL.with(|pool| install(pool, || judge.judge(it, memory, &|_| {})));
            in_order(
                from_fn(|| entries.next_if(is_small)),
                threads,
                work,
                |report| {
                    is_read.then_some(()).ok_or(ErrorKind::BrokenPipe)?;
                    take(report?).map(|answer| is_read = answer)
                },
            )?;
        }
    }
    Ok(())
}

fn judge_alone(judge: &Judge, entry: Entry, display: &Progress) -> Report {
    let steps = entry.certificate.as_ref().map_or(&[][..], Step::all);
    let origin = entry.origin.label();
    let label = |&step| (step, format!("{step} of {origin}"));
    let labels: Vec<_> = steps.iter().map(label).collect();
    let watch = |progress: aks_checker::Progress| {
        if let Some((_, label)) = labels.iter().find(|(step, _)| *step == progress.step) {
            display.update(label, progress.done, progress.total);
        }
    };
    judge.judge(entry, available_memory(), &watch)
}

fn pool(threads: usize) -> Result<ThreadPool, String> {
    let pool = ThreadPoolBuilder::new().num_threads(threads).build();
    // What the threads take as they start must be gone before the memory is measured.
    pool.inspect(|pool| drop(pool.broadcast(|_| ())))
        .map_err(|error| format!("cannot start a thread ({error}); try a lower --threads"))
}

fn install(
    pool: &Result<ThreadPool, String>,
    work: impl FnOnce() -> Report + Send,
) -> io::Result<Report> {
    Ok(pool
        .as_ref()
        .map_err(|reason| io::Error::other(reason.clone()))?
        .install(work))
}

fn is_small(entry: &Entry) -> bool {
    let Ok(certificate) = &entry.certificate else {
        return true;
    };
    let (r, terms, s) = match &certificate.last().claim {
        // Its modulus is dense, so a product costs several times as much.
        Claim::Prime(Proof::Periods(steps)) => {
            (DENSE_COST, steps.order.f.len(), steps.congruences.len())
        }
        Claim::Prime(proof) => (proof.r(), proof.f().len(), proof.congruences().len()),
        Claim::Composite { witness } => match witness {
            Witness::Congruence { r, f, .. } => (*r, f.len(), 1),
            _ => (0, 0, 0),
        },
    };
    let bits = |n: &Decimal| (n.as_str().len() as u64 * 10).div_ceil(3);
    let last_bits = bits(&certificate.last().n);
    let links = certificate.links().iter();
    // The limits on r, d, s and the links, and the order of the tests, keep all this below 2^64.
    let link_work: u64 = links
        .map(|link| bits(link.q()).pow(3) / LINK_DISCOUNT)
        .sum();
    let ring_bits = r * terms.saturating_sub(1) as u64 * last_bits.max(64);
    entry.origin.bytes <= SMALL_TEXT_BYTES
        && bits(&certificate.n).max(last_bits) <= SMALL_BITS
        && ring_bits <= SMALL_RING_BITS
        && ring_bits * last_bits * s as u64 + link_work <= SMALL_WORK
}
