//! One `lucas` link.

use aks_schema::{Decimal, PrimePower};
use dashu_int::UBig;
use dashu_int::ops::{BitTest, PowerOfTwo};

use crate::formula::power;
use crate::number::Number;
use crate::words::values;

pub(crate) const IDEA: &str = "A lucas link uses a number F, which is q times listed powers of \
    small primes, and the sequence `V_0 = 2`, `V_1 = t`, `V_(k+1) = t·V_k − V_(k−1)`. If α is a \
    root of `Z² − t·Z + 1` mod p, then `V_k = α^k + α^(−k)`, which is 2 just when `α^k = 1`. The \
    order of α divides `p − 1` or `p + 1`. So if that order is F, it is enough that `(F − 1)² > N`.";

const MOST_FACTORS: usize = 6;

/// Only for a link that holds, which bounds F by N + 1.
pub(crate) fn facts(n: &Number, q: &Number, factors: &[PrimePower], trace: &Decimal) -> String {
    let value = |it: &PrimePower| UBig::from(it.prime).pow(it.exponent as usize);
    let f = factors.iter().map(value).product::<UBig>() * &q.value;
    let mut shown: Vec<_> = factors
        .iter()
        .map(|it| power(it.prime, it.exponent))
        .collect();
    if shown.len() > MOST_FACTORS {
        shown.splice(MOST_FACTORS - 2..shown.len() - 1, ["…".to_owned()]);
    }
    shown.insert(0, "q".into());
    let size = match n.small() {
        Some(_) => format!(" = {f}`"),
        None => format!("`, which has {} bits", f.bit_len()),
    };
    let others: Vec<u64> = factors
        .iter()
        .map(|it| it.prime)
        .filter(|&it| q.value != it.into())
        .collect();
    let others = if others.is_empty() {
        String::new()
    } else {
        format!(" and for `ℓ = {}`", values(&others))
    };
    format!(
        "Here `F = {}{size}, and `t = {trace}`. Mod N, `V_F = 2`, and `V_(F/ℓ) − 2` is coprime to N \
         for `ℓ = q`{others}. So mod p, α has order F.{}",
        shown.join("·"),
        classical(&n.value, &f, trace)
            .map(|name| format!(" {name}."))
            .unwrap_or_default(),
    )
}

/// The test that the link amounts to. Its q is not yet known to be prime, so F may divide neither side.
fn classical(n: &UBig, f: &UBig, trace: &Decimal) -> Option<String> {
    let divides = |side: &(UBig, _)| (&side.0 % f).is_zero();
    let (side, sign) = [(n + 1u8, '+'), (n - 1u8, '−')].into_iter().find(divides)?;
    let m = side.trailing_zeros()?;
    let (form, name) = match (side.bit_len() <= 2 * m, side.is_power_of_two(), sign) {
        (true, true, '+') if trace.as_str() == "4" => {
            (power(2, m) + " − 1", "the Lucas–Lehmer test")
        }
        (true, true, '+') => (
            power(2, m) + " − 1",
            "the Lucas–Lehmer test, from another start than 4",
        ),
        (true, true, _) => (power(2, m) + " + 1", "a form of Pépin's test"),
        (true, false, '+') => (
            format!("{}·{} − 1", &side >> m, power(2, m)),
            "Riesel's test",
        ),
        (true, false, _) => (
            format!("{}·{} + 1", &side >> m, power(2, m)),
            "a form of Proth's test",
        ),
        (false, _, '+') => return Some("As F divides `N + 1`, this is Morrison's test".into()),
        (false, ..) => {
            return Some(
                "As F divides `N − 1`, this is a form of the test of Pocklington and Lehmer".into(),
            );
        }
    };
    Some(format!("As `N = {form}`, this is {name}"))
}
