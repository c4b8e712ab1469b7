//! Binary quadratic forms: class numbers, and the class group.

use std::collections::HashSet;

use num_integer::Integer;
use rayon::prelude::*;

use crate::Error;
use crate::descent::arithmetic::crew::Report;

/// The class numbers that are counted together, so that they stay in the cache.
const CHUNK: usize = 1 << 16;

/// The form a·x² + b·x·y + c·y². It is kept reduced, so that equal classes are equal forms.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Form {
    pub(super) a: i64,
    pub(super) b: i64,
    pub(super) c: i64,
}

impl Form {
    fn reduced(mut a: i64, mut b: i64, d: i64) -> Self {
        loop {
            b = a - (a - b).rem_euclid(2 * a);
            let c = (b * b + d) / (4 * a);
            if a < c || (a == c && b >= 0) {
                return Self { a, b, c };
            }
            (a, b) = (c, -b);
        }
    }

    /// The product in the class group, by Dirichlet's composition.
    fn times(self, other: Self) -> Self {
        let d = 4 * self.a * self.c - self.b * self.b;
        let mean = (self.b + other.b) / 2;
        let inner = self.a.extended_gcd(&other.a);
        let outer = inner.gcd.extended_gcd(&mean);
        let a = self.a * other.a / (outer.gcd * outer.gcd);
        let step = outer.x * inner.y * (mean - other.b) - outer.y * other.c;
        let b = other.b + 2 * (other.a / outer.gcd) * step.rem_euclid(self.a / outer.gcd);
        Self::reduced(a, b, d)
    }
}

/// The class group, listed so that the cosets of a chain of subgroups are runs of neighbours.
pub(super) struct ClassGroup {
    pub(super) forms: Vec<Form>,
    /// The index of each subgroup in the one before: the prime factors of h, ascending.
    pub(super) indices: Vec<usize>,
}

/// The prime factors of h, ascending and with repeats.
pub(crate) fn factors(mut h: usize) -> impl Iterator<Item = usize> {
    let mut p = 2;
    std::iter::from_fn(move || {
        while h > 1 && !h.is_multiple_of(p) {
            p = if p * p > h { h } else { p + 1 };
        }
        (h > 1).then(|| {
            h /= p;
            p
        })
    })
}

impl ClassGroup {
    pub(super) fn of(d: u32) -> Self {
        let d = i64::from(d);
        let all: Vec<_> = (1..=(d / 3).isqrt())
            .flat_map(|a| {
                (1 - a..=a).map(move |b| Form {
                    a,
                    b,
                    c: (b * b + d) / (4 * a),
                })
            })
            .filter(|&Form { a, b, c }| 4 * a * c - b * b == d && (a < c || (a == c && b >= 0)))
            .collect();
        let indices: Vec<_> = factors(all.len()).collect();
        let mut forms = vec![all[0]];
        for &p in indices.iter().rev() {
            let inside: HashSet<_> = forms.iter().copied().collect();
            let power = |g: Form| (1..p).fold(g, |power, _| power.times(g));
            let g = all
                .iter()
                .find(|&g| !inside.contains(g) && inside.contains(&power(*g)))
                .expect("the quotient has an element of order p");
            for i in 0..inside.len() * (p - 1) {
                forms.push(forms[i].times(*g));
            }
        }
        Self { forms, indices }
    }
}

/// The number of reduced forms for each d. Where −d is fundamental, that is its class number.
#[derive(Default)]
pub(crate) struct ClassNumbers(Vec<u16>, Budget);

/// The bytes that the search uses beside the table, and the most that it may use in all.
#[derive(Clone, Copy, Default)]
pub(crate) struct Budget {
    pub(crate) used: u64,
    pub(crate) memory: Option<u64>,
}

impl Budget {
    pub(crate) fn allows(self, more: u64) -> Result<(), Error> {
        let needed = self.used + more;
        match self.memory.filter(|&available| available < needed) {
            Some(available) => Err(Error::Memory { needed, available }),
            None => Ok(()),
        }
    }
}

impl ClassNumbers {
    pub(crate) fn within(budget: Budget) -> Self {
        Self(Vec::new(), budget)
    }

    /// The table up to at least `limit`.
    pub(crate) fn up_to(&mut self, limit: u32, report: Report<'_>) -> Result<&[u16], Error> {
        let (known, wanted) = (self.0.len(), limit as usize + 1);
        if wanted > known {
            let length = wanted.max(known + known / 8);
            // While it grows, the old table and the new may both be there.
            self.1
                .allows(((known + length) * size_of::<u16>()) as u64)?;
            self.0.reserve_exact(length - known);
            self.0.resize(length, 0);
            let chunk = CHUNK.min((self.0.len() - known).div_ceil(4));
            let chunks = self.0[known..].par_chunks_mut(chunk).enumerate();
            chunks.try_for_each(|(i, counts)| {
                report().map(|()| count_forms(counts, known + i * chunk))
            })?;
        }
        Ok(&self.0)
    }
}

/// Counts the reduced forms with 4ac − b² = start, start + 1, and so on.
fn count_forms(counts: &mut [u16], start: usize) {
    for a in 1..=((start + counts.len()) / 3).isqrt() {
        for b in 0..=a {
            let least_c = a.max((start + b * b).div_ceil(4 * a));
            // The form with −b is reduced too, except on the boundary.
            let both = if b == 0 || b == a { 1 } else { 2 };
            let mut weight = if least_c == a { 1 } else { both };
            let mut i = 4 * a * least_c - b * b - start;
            while let Some(count) = counts.get_mut(i) {
                *count += weight;
                (i, weight) = (i + 4 * a, both);
            }
        }
    }
}

/// Whether −d is a fundamental discriminant.
pub(crate) fn is_fundamental(d: u32) -> bool {
    let square_free = |m: u32| (2..=m.isqrt()).all(|p| !m.is_multiple_of(p * p));
    match d % 16 {
        3 | 7 | 11 | 15 => square_free(d),
        4 | 8 => square_free(d / 4),
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_class_numbers_are_the_known_ones() {
        let mut table = ClassNumbers::default();
        table.up_to(100, &|| Ok(())).unwrap();
        let table = table.up_to(3000, &|| Ok(())).unwrap();
        let with = |h| (1..=3000).filter(move |&d| is_fundamental(d) && table[d as usize] == h);
        assert_eq!(
            with(1).collect::<Vec<_>>(),
            [3, 4, 7, 8, 11, 19, 43, 67, 163]
        );
        assert_eq!([2, 3, 4, 5].map(|h| with(h).count()), [18, 16, 54, 25]);
    }

    #[test]
    fn the_table_keeps_to_its_budget() {
        let (used, memory) = (1000, Some(5000));
        let mut table = ClassNumbers::within(Budget { used, memory });
        table.up_to(999, &|| Ok(())).unwrap();
        let error = table.up_to(1499, &|| Ok(())).unwrap_err();
        assert!(
            matches!(error, Error::Memory { needed: 6000, .. }),
            "{error}"
        );
    }

    #[test]
    fn each_run_of_forms_is_a_coset() {
        let mut table = ClassNumbers::default();
        for d in (3..1500)
            .chain(99_990..100_010)
            .filter(|&d| is_fundamental(d))
        {
            let ClassGroup { forms, indices } = ClassGroup::of(d);
            let distinct: HashSet<_> = forms.iter().collect();
            assert_eq!(
                distinct.len(),
                usize::from(table.up_to(d, &|| Ok(())).unwrap()[d as usize]),
                "d = {d}"
            );
            let mut size = forms.len();
            for p in indices {
                size /= p;
                for run in forms.chunks(size) {
                    assert!(
                        forms[..size].iter().all(|g| run.contains(&g.times(run[0]))),
                        "d = {d}"
                    );
                }
            }
        }
    }
}
