//! The `gcd` step.

use aks_cli::text::counted;
use aks_schema::{Family, GcdRecord, Proof};

use crate::number::Number;

pub(crate) fn purpose(proof: &Proof) -> &'static str {
    match proof {
        Proof::Aks(_) => {
            "The theorem needs every prime factor of n to be larger than r, unless it is n itself. \
             One gcd can show this: if a product is coprime to n, so is each of its factors."
        }
        Proof::Bernstein(_) | Proof::Kummer(_) | Proof::Periods(_) => {
            "The count in the bound step needs its m polynomials to stay distinct modulo every prime factor \
             of n. They do if certain numbers are coprime to n, and one gcd shows that for a whole \
             family: if a product is coprime to n, so is each of its factors."
        }
        _ => "",
    }
}

pub(crate) fn findings(n: &Number, proof: &Proof) -> String {
    let mut sentences: Vec<_> = proof.gcd().iter().map(|it| family(n, it)).collect();
    if let Proof::Bernstein(_) = proof {
        sentences.push(format!("Also `a^({n} − 1) = 1 (mod {n})` for each a."));
    }
    sentences.join(" ")
}

fn family(n: &Number, record: &GcdRecord) -> String {
    let GcdRecord { count, product, .. } = record;
    let members = match record.of {
        Family::Range if *count == 0 => return format!("No number lies between 1 and {n}."),
        Family::Range if *count == 1 => "the integer 2".into(),
        Family::Range => format!("the integers from 2 to {}", count + 1),
        Family::Differences => "`b − a`, for each pair a, b of the congruences' values".into(),
        Family::Products => "`a·b − 1`, for each pair, with `a = b` too".into(),
        Family::Shifts => "each congruence's value a".into(),
        Family::PowerDifferences => "`b^r − a^r`, for each pair a, b of those values".into(),
        other => other.to_string(),
    };
    if *count == 0 {
        return format!("The family {} has no members.", record.of);
    }
    let gcd = match n.small() {
        Some(_) => format!("`gcd({product}, {n}) = 1`"),
        None => "its gcd with n is 1".into(),
    };
    let count = counted(count, "number");
    format!("Take {members} ({count}). The product mod {n} is {product}, and {gcd}.")
}
