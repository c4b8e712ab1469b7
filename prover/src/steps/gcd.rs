//! Families of numbers that must be coprime to n.
//!
//! The planners keep every member from being 0 mod n, so a family that fails yields a factor.

use aks_schema::{Family, GcdRecord};
use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::One;

use super::{Stop, factor, strong};
use crate::event::{Observer, Step};
use crate::math::{pack, to_decimal};

/// The family of `aks`.
pub(crate) fn range(n: &BigUint, r: u64) -> Result<Vec<GcdRecord>, Stop> {
    let last = u64::try_from(n).map_or(r, |n| r.min(n - 1));
    let mut range = Product::new(n, Family::Range);
    range.include_words(2..=last);
    Ok(vec![range.record((2..=last).map(BigUint::from))?])
}

/// The families of `bernstein`, and its Fermat tests.
pub(crate) fn bernstein(
    n: &BigUint,
    shifts: &[u32],
    observer: Observer<'_>,
) -> Result<Vec<GcdRecord>, Stop> {
    let s = shifts.len();
    let products_to = |j: usize| {
        shifts[..=j]
            .iter()
            .map(move |&a| u64::from(a) * u64::from(shifts[j]) - 1)
    };
    let mut differences = Product::new(n, Family::Differences);
    let mut products = Product::new(n, Family::Products);
    for j in 0..s {
        report_row(observer, j, s)?;
        differences.include_words(differences_to(shifts, j));
        products.include_words(products_to(j));
    }
    let records = vec![
        differences.record(all_differences(shifts))?,
        products.record((0..s).flat_map(products_to).map(BigUint::from))?,
    ];
    strong::fermat(n, shifts[s - 1].into(), observer)?;
    Ok(records)
}

/// The family of `periods`.
pub(crate) fn periods(
    n: &BigUint,
    shifts: &[u32],
    observer: Observer<'_>,
) -> Result<Vec<GcdRecord>, Stop> {
    let mut differences = Product::new(n, Family::Differences);
    for j in 0..shifts.len() {
        report_row(observer, j, shifts.len())?;
        differences.include_words(differences_to(shifts, j));
    }
    Ok(vec![differences.record(all_differences(shifts))?])
}

fn differences_to(shifts: &[u32], j: usize) -> impl Iterator<Item = u64> {
    shifts[..j].iter().map(move |&a| u64::from(shifts[j] - a))
}

fn all_differences(shifts: &[u32]) -> impl Iterator<Item = BigUint> {
    let rows = (0..shifts.len()).flat_map(|j| differences_to(shifts, j));
    rows.map(BigUint::from)
}

/// The families of `kummer`.
pub(crate) fn kummer(
    n: &BigUint,
    r: u64,
    shifts: &[u32],
    observer: Observer<'_>,
) -> Result<Vec<GcdRecord>, Stop> {
    let s = shifts.len();
    let mut all = Product::new(n, Family::Shifts);
    all.include_words(shifts.iter().map(|&a| a.into()));
    let all = all.record(shifts.iter().map(|&a| a.into()))?;

    let powers: &Vec<BigUint> = &shifts.iter().map(|&a| shift_power(n, r, a)).collect();
    let differences_to = |j: usize| powers[..j].iter().map(move |a| &powers[j] + n - a);
    let mut differences = Product::new(n, Family::PowerDifferences);
    for j in 0..s {
        report_row(observer, j, s)?;
        differences_to(j).for_each(|member| differences.include(&member));
    }
    Ok(vec![
        all,
        differences.record((0..s).flat_map(differences_to))?,
    ])
}

/// a^r mod n, for r ≥ 1. For so short an r, `modpow` would spend most of its time setting up.
pub(crate) fn shift_power(n: &BigUint, r: u64, a: u32) -> BigUint {
    (0..=r.ilog2()).rev().fold(BigUint::one(), |power, bit| {
        let factor = if r >> bit & 1 == 1 { a } else { 1 };
        &power * &power * factor % n
    })
}

/// Row j has about j pairs.
fn report_row(observer: Observer<'_>, j: usize, s: usize) -> Result<(), Stop> {
    Ok(observer.progress(Step::Gcd, (j * j) as u64, (s * s) as u64)?)
}

/// The product mod n of a family's members so far.
struct Product<'a> {
    n: &'a BigUint,
    of: Family,
    count: u64,
    value: BigUint,
}

impl<'a> Product<'a> {
    fn new(n: &'a BigUint, of: Family) -> Self {
        Self {
            n,
            of,
            count: 0,
            value: BigUint::one(),
        }
    }

    fn include(&mut self, member: &BigUint) {
        self.count += 1;
        self.value = &self.value * member % self.n;
    }

    /// Divides once for several words, since dividing costs far more than multiplying.
    fn include_words(&mut self, members: impl Iterator<Item = u64>) {
        for words in pack(members.inspect(|_| self.count += 1)).chunks(16) {
            words.iter().for_each(|&word| self.value *= word);
            self.value %= self.n;
        }
    }

    /// The members are read again only if one of them has a factor in common with n.
    fn record(self, members: impl Iterator<Item = BigUint>) -> Result<GcdRecord, Stop> {
        let gcd = self.value.gcd(self.n);
        if !gcd.is_one() {
            let factor = members
                .map(|member| member.gcd(self.n))
                .find(|g| !g.is_one() && g != self.n);
            return Err(factor::witness(&factor.expect("no member is 0 mod n")));
        }
        Ok(GcdRecord {
            of: self.of,
            count: self.count,
            product: to_decimal(&self.value),
            gcd: to_decimal(&gcd),
        })
    }
}

#[cfg(test)]
mod tests {
    use aks_schema::Witness;

    use super::*;
    use crate::steps::witness_of;

    fn factor(digits: &str) -> Witness {
        Witness::Factor {
            factor: digits.parse().unwrap(),
        }
    }

    fn summary(records: Result<Vec<GcdRecord>, Stop>) -> Vec<(u64, String)> {
        records
            .unwrap()
            .iter()
            .map(|record| (record.count, record.product.to_string()))
            .collect()
    }

    #[test]
    fn products_are_those_of_the_vectors() {
        let n = 3_053_973_743u32.into();
        let shifts: Vec<u32> = (2..=77).collect();
        assert_eq!(
            summary(bernstein(&n, &shifts, Observer::SILENT)),
            [(2850, "811838910".into()), (2926, "934764471".into())]
        );
        assert_eq!(
            summary(kummer(&n, 31, &[1, 2, 3, 4], Observer::SILENT)),
            [(4, "24".into()), (6, "2794295920".into())]
        );
    }

    #[test]
    fn short_powers_are_those_of_modpow() {
        for n in [BigUint::from(13u8), BigUint::from(3u8).pow(200) + 2u8] {
            for (r, a) in [(1, 20), (2, 1), (31, 13), (1 << 24, 2), (57_449, u32::MAX)] {
                let expected = BigUint::from(a).modpow(&r.into(), &n);
                assert_eq!(shift_power(&n, r, a), expected, "{a}^{r} mod {n}");
            }
        }
    }

    #[test]
    fn a_product_of_zero_still_yields_a_proper_factor() {
        assert_eq!(witness_of(range(&35u8.into(), 29)), factor("5"));
        let shifts: Vec<u32> = (2..=9).collect();
        assert_eq!(
            witness_of(bernstein(&(11u32 * 13).into(), &shifts, Observer::SILENT)),
            factor("11")
        );
        assert_eq!(
            witness_of(kummer(
                &(31u32 * 211).into(),
                5,
                &[1, 2, 3],
                Observer::SILENT
            )),
            factor("31")
        );
    }
}
