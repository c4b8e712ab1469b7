//! The tuned part: a complex Fourier transform in doubles, of another polynomial in each lane.

use super::plan::{Pass, Root, Tables};
use crate::lanes::doubles::Instructions;

/// The real and imaginary parts.
pub(super) type Point<I> = [<I as Instructions>::Vector; 2];

#[derive(Clone, Copy)]
pub(super) struct Fourier<I>(pub(super) I);

impl<I: Instructions> Fourier<I> {
    #[inline(always)]
    pub(super) fn constant(self, value: f64) -> I::Vector {
        self.0.splat(value.to_bits())
    }

    #[inline(always)]
    fn root(self, [re, im]: Root) -> Point<I> {
        [self.constant(re), self.constant(im)]
    }

    #[inline(always)]
    pub(super) fn plus(self, [a, b]: Point<I>, [c, d]: Point<I>) -> Point<I> {
        [self.0.plus(a, c), self.0.plus(b, d)]
    }

    #[inline(always)]
    pub(super) fn minus(self, [a, b]: Point<I>, [c, d]: Point<I>) -> Point<I> {
        [self.0.minus(a, c), self.0.minus(b, d)]
    }

    /// x + i·y and x − i·y, in the other order for an inverse transform.
    #[inline(always)]
    fn crossed<const INVERSE: bool>(self, [a, b]: Point<I>, [c, d]: Point<I>) -> [Point<I>; 2] {
        let i = self.0;
        let (sum, difference) = ([i.minus(a, d), i.plus(b, c)], [i.plus(a, d), i.minus(b, c)]);
        if INVERSE {
            [difference, sum]
        } else {
            [sum, difference]
        }
    }

    #[inline(always)]
    pub(super) fn times(self, [a, b]: Point<I>, [c, d]: Point<I>) -> Point<I> {
        let i = self.0;
        [
            i.less_product(b, d, i.times(a, c)),
            i.product_plus(b, c, i.times(a, d)),
        ]
    }

    /// z + x·y.
    #[inline(always)]
    pub(super) fn product_plus(self, [a, b]: Point<I>, [c, d]: Point<I>, z: Point<I>) -> Point<I> {
        let i = self.0;
        let (re, im) = (i.product_plus(a, c, z[0]), i.product_plus(a, d, z[1]));
        [i.less_product(b, d, re), i.product_plus(b, c, im)]
    }

    /// The values of a polynomial of R terms at the roots of unity, or at their inverses.
    #[inline(always)]
    fn at_units<const R: usize, const INVERSE: bool>(self, x: [Point<I>; R]) -> [Point<I>; R] {
        let (i, mut y) = (self.0, x);
        match x[..] {
            [a, b] => [y[0], y[1]] = [self.plus(a, b), self.minus(a, b)],
            [a, b, c, d] => {
                let (even, odd) = (self.plus(a, c), self.plus(b, d));
                [y[0], y[2]] = [self.plus(even, odd), self.minus(even, odd)];
                [y[1], y[3]] = self.crossed::<INVERSE>(self.minus(a, c), self.minus(b, d));
            }
            [a, b, c] => {
                let (sum, difference) = (self.plus(b, c), self.minus(b, c));
                let (half, sine) = (self.constant(0.5), self.constant(0.75f64.sqrt()));
                let even = [
                    i.less_product(sum[0], half, a[0]),
                    i.less_product(sum[1], half, a[1]),
                ];
                let odd = [i.times(difference[0], sine), i.times(difference[1], sine)];
                y[0] = self.plus(a, sum);
                [y[1], y[2]] = self.crossed::<INVERSE>(even, odd);
            }
            _ => unreachable!("a radix is 2, 3 or 4"),
        }
        y
    }

    /// Each point j is first replaced by `load(j, point)`.
    #[inline(always)]
    fn pass_of<const R: usize, const INVERSE: bool>(
        self,
        points: &mut [Point<I>],
        (pass, stride): (&Pass, usize),
        load: impl Fn(usize, Point<I>) -> Point<I>,
    ) {
        let roots = pass.roots[usize::from(INVERSE)].chunks_exact(R - 1);
        for (b, (block, roots)) in points.chunks_exact_mut(R * stride).zip(roots).enumerate() {
            let [mut w, mut x] = [[self.root([0.0; 2]); R]; 2];
            for s in 1..R {
                w[s] = self.root(roots[s - 1]);
            }
            let mut rows = block.chunks_exact_mut(stride);
            let rows: [_; R] = std::array::from_fn(|_| rows.next().expect("a block has R rows"));
            #[expect(clippy::needless_range_loop, reason = "j runs along all the rows")]
            for j in 0..stride {
                for s in 0..R {
                    x[s] = load((b * R + s) * stride + j, rows[s][j]);
                    if s > 0 && !INVERSE {
                        x[s] = self.times(x[s], w[s]);
                    }
                }
                let y = self.at_units::<R, INVERSE>(x);
                for s in 0..R {
                    rows[s][j] = if s > 0 && INVERSE {
                        self.times(y[s], w[s])
                    } else {
                        y[s]
                    };
                }
            }
        }
    }

    /// Any pass but the last two. It is compiled once for each `load`, and not for each caller.
    #[inline(never)]
    fn long_pass<const INVERSE: bool>(
        self,
        points: &mut [Point<I>],
        pass: &Pass,
        load: impl Fn(usize, Point<I>) -> Point<I>,
    ) {
        let shape = (pass, pass.stride);
        self.0.enabled(
            #[inline(always)]
            || match pass.radix {
                2 => self.pass_of::<2, INVERSE>(points, shape, load),
                3 => self.pass_of::<3, INVERSE>(points, shape, load),
                _ => self.pass_of::<4, INVERSE>(points, shape, load),
            },
        );
    }

    /// From coefficients to values. Each point j is first replaced by `load(j, point)`.
    #[inline(always)]
    pub(super) fn forward(
        self,
        points: &mut [Point<I>],
        tables: &Tables,
        load: impl Fn(usize, Point<I>) -> Point<I>,
    ) {
        let [first, middle @ .., by_four, by_one] = &tables.passes[..] else {
            unreachable!("a plan has three passes or more");
        };
        self.long_pass::<false>(points, first, load);
        for pass in middle {
            self.long_pass::<false>(points, pass, unchanged);
        }
        self.pass_of::<4, false>(points, (by_four, 4), unchanged);
        self.pass_of::<4, false>(points, (by_one, 1), unchanged);
    }

    /// From values to coefficients, times the number of points. `load` is as above.
    #[inline(always)]
    pub(super) fn inverse(
        self,
        points: &mut [Point<I>],
        tables: &Tables,
        load: impl Fn(usize, Point<I>) -> Point<I>,
    ) {
        let [long @ .., by_four, by_one] = &tables.passes[..] else {
            unreachable!("a plan has three passes or more");
        };
        self.pass_of::<4, true>(points, (by_one, 1), load);
        self.pass_of::<4, true>(points, (by_four, 4), unchanged);
        for pass in long.iter().rev() {
            self.long_pass::<true>(points, pass, unchanged);
        }
    }
}

#[inline(always)]
fn unchanged<T>(_: usize, point: T) -> T {
    point
}
