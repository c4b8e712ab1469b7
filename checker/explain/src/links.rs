//! The `links` step.

use aks_cli::text::counted;
use aks_schema::{Certificate, Link};

use crate::formula::power;
use crate::lucas;
use crate::number::{Number, integer};

pub(crate) const PURPOSE: &str = "A link leads from a number N to a smaller q, and shows that if q \
    is prime, so is N. The first N is n, and each later N is the q before it. A composite N would \
    have a prime factor `p ≤ √N`. The link gives an element of known order in a group mod p, so that \
    group has at least so many elements; but that is too many for any such p.";
const POCKLINGTON: &str = "In a pocklington link the group is the nonzero numbers mod p. There are \
    `p − 1` of them, so it is enough that `(q + 1)² > N`.";
const ELLIPTIC: &str = "In an elliptic link, as in elliptic-curve primality proving (ECPP), the \
    group is the points of a curve mod p. There are at most `2p + 1` of them, so it is enough that \
    `(q − 1)² > 4N`.";

const MOST_TOLD: usize = 4;

pub(crate) fn findings(certificate: &Certificate, chosen: Option<&[u64]>) -> Vec<String> {
    let links = certificate.links();
    let is_checked = |&i: &usize| chosen.is_none_or(|chosen| chosen.contains(&(i as u64)));
    let checked: Vec<usize> = (0..links.len()).filter(is_checked).collect();
    let mut paragraphs = Vec::new();
    if chosen.is_some() {
        let listed = counted(links.len(), "link");
        paragraphs.push(format!("This audit took {} of {listed}.", checked.len()));
    }
    for (kind, idea) in [
        ("pocklington", POCKLINGTON),
        ("elliptic", ELLIPTIC),
        ("lucas", lucas::IDEA),
    ] {
        let count = checked.iter().filter(|&&i| links[i].kind() == kind).count();
        if count > 0 {
            let count = counted(count, "such link");
            paragraphs.push(format!("{idea} The checker confirmed {count}."));
        }
    }
    let told = |&i: &usize| {
        let n = i
            .checked_sub(1)
            .map_or(&certificate.n, |before| links[before].q());
        link(i, &Number::new(n), &links[i])
    };
    match &checked[..] {
        [first, between @ .., last] if checked.len() > MOST_TOLD => {
            let skipped = format!("Then come {} links of the same kinds.", between.len());
            paragraphs.extend([told(first), skipped, told(last)]);
        }
        few => paragraphs.extend(few.iter().map(told)),
    }
    paragraphs
}

fn link(position: usize, n: &Number, link: &Link) -> String {
    let q = Number::new(link.q());
    let facts = match link {
        Link::Pocklington { base, .. } => {
            let cofactor = (&n.value - 1u8) / &q.value;
            let residue = match n.small() {
                Some(_) => format!(" = {}", n.power(integer(base), &cofactor) - 1u8),
                None => String::new(),
            };
            format!(
                "Here `N − 1 = {cofactor}·q`, and the base is `b = {base}`. Mod N, `b^(N − 1) = 1`, \
                 and `{} − 1{residue}` is coprime to N. So mod p, {0} has order q.",
                n.small()
                    .map_or("b^((N − 1)/q)".to_owned(), |_| power("b", &cofactor)),
            )
        }
        Link::Elliptic { a, b, x, y, .. } => format!(
            "The curve is `y² = x³ + a·x + b`, with `a = {a}` and `b = {b}`, and `6·(4a³ + 27b²)` is \
             coprime to N. The point P has `x = {x}` and `y = {y}`, and lies on it. By doubling and \
             adding mod N, with every denominator coprime to N, the checker found \
             `(q − 1)·P = −P`. So mod p, P has order q."
        ),
        Link::Lucas { factors, trace, .. } => lucas::facts(n, &q, factors, trace),
        _ => String::new(),
    };
    format!(
        "Link {position} is {}, and leads from {} bits to {}: from `N = {}` to `q = {}`. {facts}",
        link.kind(),
        n.bits(),
        q.bits(),
        n.digits(),
        q.digits(),
    )
}
