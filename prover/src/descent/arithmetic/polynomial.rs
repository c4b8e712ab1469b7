//! Short polynomials mod n, in plain big integers. Coefficients come lowest first.

use num_bigint::BigUint;
use num_traits::Zero;

use super::euclid::inverse;

pub(crate) type Polynomial = Vec<BigUint>;

/// f(X + c).
pub(super) fn shifted(f: &[BigUint], c: &BigUint, n: &BigUint) -> Polynomial {
    let mut f = f.to_vec();
    for done in 0..f.len() {
        for i in (done + 1..f.len()).rev() {
            f[i - 1] = (&f[i - 1] + &f[i] * c) % n;
        }
    }
    f
}

/// A greatest common divisor, not made monic, and with no leading zeros.
pub(super) fn common_divisor(mut f: Polynomial, mut g: Polynomial, n: &BigUint) -> Polynomial {
    loop {
        while g.pop_if(|top| top.is_zero()).is_some() {}
        let Some(g_top) = g.last() else { return f };
        // Scaling f by the top of g spares a division mod n.
        while f.len() >= g.len() {
            let offset = f.len() - g.len();
            let minus_top = n - f.pop().expect("f is no shorter than g");
            for (i, coefficient) in f.iter_mut().enumerate() {
                *coefficient *= g_top;
                if i >= offset {
                    *coefficient += &minus_top * &g[i - offset];
                }
                *coefficient %= n;
            }
        }
        (f, g) = (g, f);
    }
}

/// f over its leading coefficient, if that has an inverse.
pub(crate) fn monic(f: &[BigUint], n: &BigUint) -> Option<Polynomial> {
    let inverse = inverse(f.last()?, n)?;
    Some(
        f.iter()
            .map(|coefficient| coefficient * &inverse % n)
            .collect(),
    )
}
