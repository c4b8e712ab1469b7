//! Certificates, plans and refusals in words.

use std::ops::ControlFlow;

use aks_cli::console::{counted, human_bytes, human_duration, shorten, witness_in_words};
use aks_prover::{Certificate, Decimal, Error, Estimate, Method, Options, Outlook, Plan};
use aks_schema::{Claim, Proof};

use crate::claims;

/// A run that is expected to take more seconds than this says so first.
pub(crate) const LONG_RUN: f64 = 10.0;

/// What was proved about which n, and how.
pub(crate) fn certificate(certificate: &Certificate) -> String {
    let n = shorten(certificate.n.as_str());
    let safe = if claims::safe_prime(certificate) {
        "a safe "
    } else {
        ""
    };
    format!("{n} is {safe}{}", claim(certificate))
}

fn claim(certificate: &Certificate) -> String {
    let last = certificate.last();
    let proof = match &last.claim {
        Claim::Prime(proof) => proof,
        Claim::Composite { witness } => {
            return format!("composite: shown by {}", witness_in_words(witness));
        }
    };
    let links = match certificate.links().len() {
        0 => String::new(),
        count => format!(
            "{} down to q = {}; for q, ",
            counted(count, "link"),
            shorten(last.n.as_str())
        ),
    };
    let congruences = counted(proof.congruences().len(), "congruence");
    let (method, ring) = match proof {
        Proof::Periods(steps) => (proof.method(), format!("d = {}", steps.order.f.len() - 1)),
        _ => (proof.method(), format!("r = {}", proof.r())),
    };
    format!("prime: {links}method {method}, {ring}, {congruences}")
}

/// Why n gets no certificate.
pub(crate) fn refusal(n: &Decimal, error: &Error, options: &Options) -> String {
    let beyond_aks = matches!(
        error,
        Error::OutOfReach { .. } | Error::Memory { .. } | Error::Undecided { .. }
    );
    match beyond_aks.then(|| descent_instead(n, 1, options)) {
        Some(Some(descent)) => format!("{error}; {descent}"),
        _ => error.to_string(),
    }
}

/// What a descent would take for so many primes. It is for those who left the method to `auto`.
pub(crate) fn descent_instead(n: &Decimal, primes: u64, options: &Options) -> Option<String> {
    let mut descent = (options.method == Method::Auto).then(|| options.clone())?;
    (descent.method, descent.checkpoint) = (Method::Descent, None);
    let outlook = aks_prover::quick_plan(n, &descent, |_| ControlFlow::Continue(()));
    let Ok(Outlook::Proof(plan)) = outlook else {
        return None;
    };
    let time = human_duration(plan.prove.time.mul_f64(primes as f64));
    Some(format!("--method descent would take about {time}"))
}

/// The text of `--plan`. A secret has no `n`, and no parameters, which would tell something of it.
pub(crate) fn outlook(
    n: Option<&Decimal>,
    outlook: &Outlook,
    options: &Options,
    threads: usize,
) -> String {
    let mut rows = vec![("n", n.map_or("secret", Decimal::as_str).to_owned())];
    match outlook {
        Outlook::Proof(plan) => {
            let is_shown = |(name, _): &Row| n.is_some() || matches!(*name, "bits" | "method");
            rows.extend(parameter_rows(plan).into_iter().filter(is_shown));
            rows.extend(cost_rows(n, plan, options, threads));
        }
        Outlook::Composite(_) if n.is_none() => rows.push(("verdict", "composite".to_owned())),
        Outlook::Composite(certificate) => rows.push(("verdict", claim(certificate))),
    }
    let line = |(name, value): &Row| format!("{:<13}{value}", format!("{name}:"));
    rows.iter().map(line).collect::<Vec<_>>().join("\n")
}

type Row = (&'static str, String);

fn parameter_rows(plan: &Plan) -> Vec<Row> {
    let mut rows = vec![
        ("bits", plan.bits.to_string()),
        ("method", plan.method.to_string()),
    ];
    if let Some(links) = plan.links {
        let (count, bits) = (links.count, links.last_bits);
        if links.special_form && !links.found {
            rows.push((
                "links",
                format!("{count}, by the small factors of n - 1 or n + 1"),
            ));
            rows.push(("last q", "2".to_owned()));
            return rows;
        }
        let Some(method) = links.last_method else {
            rows.push(("links", format!("about {count}, still to be found")));
            rows.push(("last q", format!("about {bits} bits")));
            return rows;
        };
        rows.push(("links", count.to_string()));
        rows.push(("last q", format!("{bits} bits, by {method} with")));
    }
    if !plan.periods.is_empty() {
        rows.extend(period_rows(plan));
        return rows;
    }
    let f = if plan.provisional {
        "still to be found".to_owned()
    } else {
        polynomial(&plan.f)
    };
    rows.extend([
        ("r", plan.r.to_string()),
        ("d", (plan.f.len() - 1).to_string()),
        ("f", f),
        ("congruences", plan.shifts.len().to_string()),
    ]);
    rows
}

fn period_rows(plan: &Plan) -> [Row; 3] {
    let pairs = plan.periods.iter().map(|(r, q)| format!("({r}, {q})"));
    let d: u64 = plan.periods.iter().map(|(_, q)| q).product();
    [
        (
            "periods",
            format!("(r, q) = {}", pairs.collect::<Vec<_>>().join(", ")),
        ),
        ("d", d.to_string()),
        ("congruences", plan.shifts.len().to_string()),
    ]
}

fn cost_rows(n: Option<&Decimal>, plan: &Plan, options: &Options, threads: usize) -> Vec<Row> {
    let cost = |Estimate { time, memory, .. }| {
        let cost = format!("about {} and {}", human_duration(time), human_bytes(memory));
        match options.memory.filter(|&available| available < memory) {
            Some(available) => format!("{cost}, but only {} are available", human_bytes(available)),
            None => cost,
        }
    };
    let mut rows = vec![
        ("kernel", options.kernel.to_string()),
        ("threads", threads.to_string()),
        ("to prove", cost(plan.prove)),
        ("to check", cost(plan.check)),
    ];
    if plan.prove.time.as_secs_f64() > LONG_RUN {
        let descent = n.and_then(|n| descent_instead(n, 1, options));
        rows.extend(descent.map(|descent| ("note", descent)));
    }
    rows
}

/// A monic polynomial in y, from its coefficients from the constant term up.
fn polynomial(coefficients: &[i64]) -> String {
    let mut text = String::new();
    for (degree, &coefficient) in coefficients.iter().enumerate().rev() {
        if coefficient == 0 {
            continue;
        }
        if !text.is_empty() {
            text += if coefficient < 0 { " - " } else { " + " };
        }
        if degree == 0 || coefficient.unsigned_abs() != 1 {
            text += &coefficient.unsigned_abs().to_string();
        }
        match degree {
            0 => {}
            1 => text += "y",
            _ => text += &format!("y^{degree}"),
        }
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn polynomials_read_as_on_paper() {
        assert_eq!(polynomial(&[-1, 1]), "y - 1");
        assert_eq!(polynomial(&[3, -1, 0, 2, 1]), "y^4 + 2y^3 - y + 3");
    }
}
