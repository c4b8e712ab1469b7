//! Squares a polynomial modulo one prime, by a truncated number-theoretic transform.
//!
//! A line of eight coefficients is treated as one coefficient of Y = X^8. The transform walks the
//! factor tree of Y^size − 1: node j is a residue modulo Y^len − w_j², and its children 2j and
//! 2j + 1 are the residues modulo Y^(len/2) ∓ w_j. It stops at single lines, which are squared
//! directly modulo X^8 ∓ w_j. So no butterfly crosses vector lanes, and the table of roots is a
//! sixteenth of the usual one.
//!
//! Only as many lines are computed as the square has, by van der Hoeven's truncation.
//!
//! Residues are wide on the way down, and narrow on the way up. The way up does not divide
//! by 2, so a node's result is multiplied by its count of lines.

use bytemuck::cast_slice_mut;

use super::line::square_line;
use crate::lanes::modulus::{Modulus, ROOT_BITS};
use crate::lanes::{Factor, LINE, Lanes, Line};

/// Lines are squared this many at a time, so every length is a multiple of it.
pub(super) const GROUP: usize = 16;
/// A node of up to this many lines stays in the first-level cache, and is done level by level.
const CACHED: usize = 256;

/// The lines of the transform that squares a polynomial.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    /// Those that hold the square.
    pub(super) used: usize,
    /// Those of the whole tree: a power of two.
    pub(super) size: usize,
}

impl Shape {
    pub(super) fn for_square_of(coefficients: usize) -> Self {
        let used = (2 * coefficients).div_ceil(LINE).next_multiple_of(GROUP);
        Self {
            used,
            size: used.next_power_of_two(),
        }
    }
}

/// What happens to single lines, between the way down and the way up.
pub(super) trait Leaves<L: Lanes> {
    /// Whether there is a way up.
    const ASCENDS: bool = true;
    /// Works on the two children of each of `WIDTH` nodes, one node to a lane. w has their roots.
    fn visit(
        &self,
        l: L,
        m: Modulus,
        lines: &mut [Line],
        first_parent: usize,
        w: Factor<L::Vector>,
    );
}

struct Squares;

impl<L: Lanes> Leaves<L> for Squares {
    #[inline(always)]
    fn visit(&self, l: L, m: Modulus, lines: &mut [Line], _: usize, w: Factor<L::Vector>) {
        let left = square_line::<L, false>(l, l.gather(lines), w, m);
        l.scatter(lines, left);
        let right = square_line::<L, true>(l, l.gather(&lines[1..]), w, m);
        l.scatter(&mut lines[1..], right);
    }
}

pub(super) struct Transform<L> {
    lanes: L,
    m: Modulus,
    /// w_j for each node j. The two halves of a [`Factor`] are apart, to be loaded as vectors.
    values: Vec<u64>,
    quotients: Vec<u64>,
    minus_one: Factor,
    half: Factor,
}

impl<L: Lanes> Transform<L> {
    /// Serves every shape of up to `size` lines.
    pub(super) fn new(lanes: L, m: Modulus, size: usize) -> Self {
        assert!(
            size <= 1 << ROOT_BITS,
            "the primes have no roots for this size"
        );
        let mut roots = Vec::with_capacity(size / 2);
        roots.push(1);
        while roots.len() < size / 2 {
            let step = m.pow(m.root, (1 << ROOT_BITS) / (4 * roots.len() as u64));
            for j in 0..roots.len() {
                roots.push(m.mul(roots[j], step));
            }
        }
        let factors = roots.into_iter().map(|w| L::factor(w, m));
        let (values, quotients) = factors.map(|w| (w.value, w.quotient)).unzip();
        let (minus_one, half) = (L::factor(m.p - 1, m), L::factor(m.p.div_ceil(2), m));
        Self {
            lanes,
            m,
            values,
            quotients,
            minus_one,
            half,
        }
    }

    /// Leaves the square of `input`, whose residues are narrow, in the first `shape.used` lines
    /// of `work`. It is narrow too, and multiplied by `shape.size` / 2^SHORT_SUM_BITS.
    #[inline(always)]
    pub(super) fn square(&self, input: &[u64], work: &mut [Line], shape: Shape) {
        let work = &mut work[..shape.size];
        if shape.size == GROUP {
            fill(work, input);
            return self.walk(work, 0, &Squares);
        }
        // The input has no upper half, so both children of the root equal it.
        let (left, right) = work.split_at_mut(shape.size / 2);
        let rest = shape.used - left.len();
        if left.len() == GROUP {
            fill(left, input);
            fill(right, input);
            self.walk(left, 0, &Squares);
            self.walk(right, 1, &Squares);
        } else {
            self.split_input(input, left, right);
            self.square_children(left, left.len(), 0);
            self.square_children(right, rest, 1);
        }
        // The square ends within the right half: past that point, again, the children are equal.
        right[rest..].copy_from_slice(&left[rest..]);
        self.ascend_truncated(right, rest, 1);

        let (l, m) = (self.lanes, self.m);
        let (paired, alone) = left.split_at_mut(rest);
        for (x, y) in pairs::<L>(paired, right) {
            (*x, *y) = (
                l.narrow(l.sum(*x, *y), m),
                l.narrow(l.difference(*x, *y, m), m),
            );
        }
        for x in cast_slice_mut(alone) {
            *x = l.narrow(l.sum(*x, *x), m);
        }
    }

    /// Splits the two children of the root straight from the input. Their roots are 1 and √−1.
    #[inline(always)]
    fn split_input(&self, input: &[u64], left: &mut [Line], right: &mut [Line]) {
        let (l, m, w) = (self.lanes, self.m, self.root(1));
        let quarter = left.len() / 2;
        let ((a, b), (c, d)) = (left.split_at_mut(quarter), right.split_at_mut(quarter));
        let (low, high) = input.split_at(input.len().min(quarter * LINE));
        for (i, ((a, b), (c, d))) in pairs::<L>(a, b).zip(pairs::<L>(c, d)).enumerate() {
            let (x, y) = (l.load_padded(low, i), l.load_padded(high, i));
            let t = l.mul(y, w, m);
            (*a, *b) = (l.sum(x, y), l.difference(x, y, m));
            (*c, *d) = (l.sum(x, t), l.difference(x, t, m));
        }
    }

    /// Squares the first `used` lines of a node that has just been split. If that is all of them,
    /// they hold the node's result; if not, they are ready for [`Self::ascend_truncated`].
    fn square_children(&self, lines: &mut [Line], used: usize, node: usize) {
        let (left, right) = lines.split_at_mut(lines.len() / 2);
        self.descend_truncated(left, used.min(left.len()), 2 * node);
        if used > left.len() {
            self.descend_truncated(right, used - left.len(), 2 * node + 1);
        }
        if used == 2 * left.len() {
            self.lanes.enabled(
                #[inline(always)]
                || self.join(left, right, node),
            );
        }
    }

    /// Splits a node until its first `used` lines are whole nodes, and squares those.
    fn descend_truncated(&self, lines: &mut [Line], used: usize, node: usize) {
        if used == lines.len() {
            return self.walk(lines, node, &Squares);
        }
        self.lanes.enabled(
            #[inline(always)]
            || self.split_in_two(lines, node),
        );
        self.square_children(lines, used, node);
    }

    /// Finds a node's first `used` lines from what [`Self::descend_truncated`] left in them.
    /// Its other lines must already hold their results, and are overwritten.
    fn ascend_truncated(&self, lines: &mut [Line], used: usize, node: usize) {
        if used == 0 || used == lines.len() {
            return;
        }
        // With halves x and y, the left child is (x + w·y) / 2 and the right one (x − w·y) / 2.
        self.lanes.enabled(
            #[inline(always)]
            || {
                let (l, m, w) = (self.lanes, self.m, self.root(node));
                let (left, right) = lines.split_at_mut(lines.len() / 2);
                if let Some(rest) = used.checked_sub(left.len()) {
                    for (child, y) in pairs::<L>(&mut left[rest..], &mut right[rest..]) {
                        *y = l.narrow(l.difference(*child, l.mul(*y, w, m), m), m);
                        *child = l.narrow(l.sum(*child, *y), m);
                    }
                    self.ascend_truncated(right, rest, 2 * node + 1);
                    self.join(&mut left[..rest], right, node);
                } else {
                    let half = l.splat_factor(self.half);
                    for (x, y) in pairs::<L>(&mut left[used..], &mut right[used..]) {
                        *x = l.mul(l.sum(*x, l.mul(*y, w, m)), half, m);
                    }
                    self.ascend_truncated(left, used, 2 * node);
                    for (child, y) in pairs::<L>(&mut left[..used], right) {
                        let twice = l.narrow(l.sum(*child, *child), m);
                        *child = l.narrow(l.difference(twice, l.mul(*y, w, m), m), m);
                    }
                }
            },
        );
    }

    /// Takes a whole node down to its leaves and back, in place. Depth first, so each level works
    /// in the smallest cache that holds it.
    pub(super) fn walk<V: Leaves<L>>(&self, lines: &mut [Line], node: usize, leaves: &V) {
        self.lanes.enabled(
            #[inline(always)]
            || {
                let len = lines.len();
                if len.ilog2() % 2 == 1 && len <= 2 * CACHED {
                    self.split_in_two(lines, node);
                    let (left, right) = lines.split_at_mut(len / 2);
                    self.walk(left, 2 * node, leaves);
                    self.walk(right, 2 * node + 1, leaves);
                    if V::ASCENDS {
                        self.join(left, right, node);
                    }
                } else if len > CACHED {
                    self.split_in_four(lines, node);
                    for (i, quarter) in lines.chunks_exact_mut(len / 4).enumerate() {
                        self.walk(quarter, 4 * node + i, leaves);
                    }
                    if V::ASCENDS {
                        self.join_four(lines, node);
                    }
                } else {
                    self.walk_cached(lines, node, leaves);
                }
            },
        );
    }

    /// For a node of 16, 64 or 256 lines.
    #[inline(always)]
    fn walk_cached<V: Leaves<L>>(&self, lines: &mut [Line], node: usize, leaves: &V) {
        self.split_level::<256>(lines, node);
        self.split_level::<64>(lines, node);
        self.split_level::<16>(lines, node);
        self.split_level::<4>(lines, node);
        let (l, first_parent) = (self.lanes, node * lines.len() / 2);
        for (i, batch) in lines.chunks_exact_mut(2 * L::WIDTH).enumerate() {
            let parent = first_parent + i * L::WIDTH;
            let w = Factor {
                value: l.load(&self.values[parent..]),
                quotient: l.load(&self.quotients[parent..]),
            };
            leaves.visit(l, self.m, batch, parent, w);
        }
        if V::ASCENDS {
            self.join_level::<4>(lines, node);
            self.join_level::<16>(lines, node);
            self.join_level::<64>(lines, node);
            self.join_level::<256>(lines, node);
        }
    }

    /// Splits each descendant of `LEN` lines, if there are any.
    #[inline(always)]
    fn split_level<const LEN: usize>(&self, lines: &mut [Line], node: usize) {
        let (descendants, _) = lines.as_chunks_mut::<LEN>();
        let first = node * descendants.len();
        for (i, descendant) in descendants.iter_mut().enumerate() {
            self.split_in_four(descendant, first + i);
        }
    }

    #[inline(always)]
    fn join_level<const LEN: usize>(&self, lines: &mut [Line], node: usize) {
        let (descendants, _) = lines.as_chunks_mut::<LEN>();
        let first = node * descendants.len();
        for (i, descendant) in descendants.iter_mut().enumerate() {
            self.join_four(descendant, first + i);
        }
    }

    #[inline(always)]
    fn split_in_two(&self, lines: &mut [Line], node: usize) {
        let (l, m, w) = (self.lanes, self.m, self.root(node));
        let (left, right) = lines.split_at_mut(lines.len() / 2);
        for (x, y) in pairs::<L>(left, right) {
            [*x, *y] = l.butterfly([*x, *y], w, m);
        }
    }

    #[inline(always)]
    fn join(&self, left: &mut [Line], right: &mut [Line], node: usize) {
        let (l, m, w) = (self.lanes, self.m, self.minus_inverse_root(node));
        for (x, y) in pairs::<L>(left, right) {
            [*x, *y] = l.inverse_butterfly([*x, *y], w, m);
        }
    }

    #[inline(always)]
    fn split_in_four(&self, lines: &mut [Line], node: usize) {
        let (l, m) = (self.lanes, self.m);
        let roots = [
            self.root(node),
            self.root(2 * node),
            self.root(2 * node + 1),
        ];
        for ((a, b), (c, d)) in quarters::<L>(lines) {
            [*a, *b, *c, *d] = l.butterflies([*a, *b, *c, *d], roots, m);
        }
    }

    #[inline(always)]
    fn join_four(&self, lines: &mut [Line], node: usize) {
        let (l, m) = (self.lanes, self.m);
        let roots = [
            self.minus_inverse_root(node),
            self.minus_inverse_root(2 * node),
            self.minus_inverse_root(2 * node + 1),
        ];
        for ((a, b), (c, d)) in quarters::<L>(lines) {
            [*a, *b, *c, *d] = l.inverse_butterflies([*a, *b, *c, *d], roots, m);
        }
    }

    #[inline(always)]
    fn root(&self, node: usize) -> Factor<L::Vector> {
        self.lanes.splat_factor(Factor {
            value: self.values[node],
            quotient: self.quotients[node],
        })
    }

    /// −1 / w_j is the root of the node that mirrors j between two powers of two.
    #[inline(always)]
    fn minus_inverse_root(&self, node: usize) -> Factor<L::Vector> {
        match node.checked_ilog2() {
            Some(log) => self.root(node ^ ((1 << log) - 1)),
            None => self.lanes.splat_factor(self.minus_one),
        }
    }
}

fn fill(lines: &mut [Line], input: &[u64]) {
    let (start, rest) = cast_slice_mut::<_, u64>(lines).split_at_mut(input.len());
    start.copy_from_slice(input);
    rest.fill(0);
}

type Pair<'a, L> = (&'a mut <L as Lanes>::Vector, &'a mut <L as Lanes>::Vector);

#[inline(always)]
fn pairs<'a, L: Lanes>(
    left: &'a mut [Line],
    right: &'a mut [Line],
) -> impl Iterator<Item = Pair<'a, L>> {
    cast_slice_mut(left).iter_mut().zip(cast_slice_mut(right))
}

#[inline(always)]
fn quarters<L: Lanes>(lines: &mut [Line]) -> impl Iterator<Item = (Pair<'_, L>, Pair<'_, L>)> {
    let quarter = lines.len() / 4;
    let (left, right) = lines.split_at_mut(2 * quarter);
    let ((a, b), (c, d)) = (left.split_at_mut(quarter), right.split_at_mut(quarter));
    pairs::<L>(a, b).zip(pairs::<L>(c, d))
}
