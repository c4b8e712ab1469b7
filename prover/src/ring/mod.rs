//! Powers of X + a in (Z/n)[X] / f(X^r). This module knows nothing of certificates.
//!
//! An element is kept as its residues modulo several primes below 2^50 (`basis`, `grid`). A step
//! has two phases: each prime's row is squared and folded (`channel`, `transform`, `line`), and
//! then each coefficient's column is reduced mod n (`convert`). Both are written once, in the
//! vector operations of `lanes`. `reference` says the same thing plainly.
//!
//! That is the tuned ring. A dense f, or an n too long for it, goes to `kronecker`.
//! `long` uses the same transform to multiply integers.

mod basis;
mod bytes;
mod channel;
mod convert;
mod cost;
mod either;
mod engine;
#[expect(unsafe_code, reason = "threads share the columns of a grid")]
mod grid;
mod kronecker;
mod line;
mod long;
mod polynomial;
#[cfg(test)]
mod reference;
#[cfg(test)]
mod tests;
mod transform;

use std::sync::{Mutex, PoisonError};

use bytemuck::Zeroable;
use num_bigint::BigUint;
use rayon::prelude::*;

pub(crate) use cost::{is_tuned, kronecker_cost, memory, squaring_cost, squaring_seconds};
pub(crate) use either::{AnyPower, AnyRing};
pub(crate) use kronecker::Kronecker;
pub(crate) use long::LongProducts;
pub(crate) use polynomial::Polynomial;

use crate::lanes::Line;
use crate::lanes::kernel::Kernel;
use basis::Basis;
use channel::Squaring;
use convert::Scratch;
use engine::{Build, Engine};
use grid::Grid;
use transform::Shape;

/// A thread is worth waking for this many residues.
const RESIDUES_PER_THREAD: usize = 1 << 14;
/// The columns in one thread's turn at the reduction.
const BAND_WIDTH: usize = 512;

/// The tables for one ring, which any number of threads may share.
pub(crate) struct Ring {
    engine: Box<dyn Engine>,
    n: BigUint,
    /// r·d.
    degree: usize,
    primes: usize,
    limbs: usize,
    largest_shift: u32,
}

impl Ring {
    /// A ring for powers of X + a, with no a above `largest_shift`. The sizes must be within the
    /// format's limits for a prime, and the CPU must have the kernel.
    pub(crate) fn new(
        n: &BigUint,
        r: usize,
        f: &[i64],
        largest_shift: u32,
        kernel: Kernel,
    ) -> Self {
        Self::built_by(n, r, f, largest_shift, |build| kernel.run(build))
    }

    /// The same, on whichever back end `run` picks.
    fn built_by(
        n: &BigUint,
        r: usize,
        f: &[i64],
        largest_shift: u32,
        run: impl FnOnce(Build) -> Option<Box<dyn Engine>>,
    ) -> Self {
        let basis = &Basis::new(n, r, f, largest_shift);
        Self {
            engine: run(Build { n, r, f, basis }).expect("the CPU has the kernel"),
            n: n.clone(),
            degree: r * (f.len() - 1),
            primes: basis.primes.len(),
            limbs: basis.limbs,
            largest_shift,
        }
    }

    /// Allocates an element with its working space. Its value is 1.
    pub(crate) fn power(&self) -> Power<'_> {
        let mut grid = Grid::new(self.primes, self.degree);
        grid.rows_mut()
            .for_each(|row| row[0] = self.engine.residue(1));
        Power {
            ring: self,
            grid,
            len: 1,
            workers: vec![self.worker()],
        }
    }

    fn worker(&self) -> Worker {
        Worker {
            transform: vec![Line::zeroed(); 1 + Shape::for_square_of(self.degree).size],
            conversion: Scratch::new(self.primes, self.limbs),
        }
    }

    /// The bytes in a coefficient.
    fn width(&self) -> usize {
        self.n.bits().div_ceil(8) as usize
    }
}

/// One thread's working space.
struct Worker {
    transform: Vec<Line>,
    conversion: Scratch,
}

/// An element of the ring, on its way to being a power of X + a.
pub(crate) struct Power<'a> {
    ring: &'a Ring,
    grid: Grid,
    /// The coefficients from here on are 0, whatever their columns hold.
    len: usize,
    workers: Vec<Worker>,
}

impl Power<'_> {
    /// Sets the element to X + a.
    pub(crate) fn set_linear(&mut self, a: u32) {
        let constant = u32::try_from(&self.ring.n).map_or(a, |n| a % n);
        let linear = [constant, 1].map(|small| self.ring.engine.residue(small));
        for row in self.grid.rows_mut() {
            row[..2].copy_from_slice(&linear);
        }
        self.len = 2;
    }

    /// Squares the element, and then multiplies it by X + a if `times` is `Some(a)`.
    /// With `parallel`, a large squaring is spread over the current rayon pool.
    pub(crate) fn square(&mut self, times: Option<u32>, parallel: bool) {
        let ring = self.ring;
        assert!(
            times.is_none_or(|a| a <= ring.largest_shift),
            "too few primes for this a"
        );
        let new_len = ring
            .degree
            .min(2 * self.len - 1 + usize::from(times.is_some()));
        let squaring = Squaring {
            len: self.len,
            new_len,
            times,
        };

        let useful = (ring.primes * self.len / RESIDUES_PER_THREAD).min(ring.primes);
        let threads = if parallel && useful > 1 {
            useful.min(rayon::current_num_threads())
        } else {
            1
        };
        if self.workers.len() < threads {
            self.workers.resize_with(threads, || ring.worker());
        }
        let workers = &mut self.workers[..threads];
        share(
            workers,
            self.grid.rows_mut().enumerate(),
            |worker, (prime, row)| {
                ring.engine
                    .step_row(prime, row, squaring, &mut worker.transform);
            },
        );
        share(
            workers,
            self.grid.bands(new_len, BAND_WIDTH),
            |worker, mut band| {
                ring.engine.reduce_band(&mut band, &mut worker.conversion);
            },
        );
        self.len = new_len;
    }

    /// Replaces `out` with the r·d coefficients from the constant term up, each below n and
    /// big-endian in ⌈bits(n)/8⌉ bytes.
    pub(crate) fn write_bytes(&self, out: &mut Vec<u8>) {
        let width = self.ring.width();
        out.clear();
        out.resize(self.ring.degree * width, 0);
        self.ring
            .engine
            .write_bytes(&self.grid, &mut out[..self.len * width]);
    }

    /// Sets the element from what [`Self::write_bytes`] wrote, on any kernel.
    pub(crate) fn set_bytes(&mut self, bytes: &[u8]) {
        assert_eq!(bytes.len(), self.ring.degree * self.ring.width());
        self.ring.engine.read_bytes(&mut self.grid, bytes);
        self.len = self.ring.degree;
    }
}

/// Does every task, each worker on its own thread taking the next one as it comes free.
fn share<T>(
    workers: &mut [Worker],
    tasks: impl Iterator<Item = T> + Send,
    work: impl Fn(&mut Worker, T) + Sync,
) {
    if let [worker] = workers {
        return tasks.for_each(|task| work(worker, task));
    }
    let tasks = Mutex::new(tasks);
    let next = || tasks.lock().unwrap_or_else(PoisonError::into_inner).next();
    workers.par_iter_mut().for_each(|worker| {
        while let Some(task) = next() {
            work(worker, task);
        }
    });
}
