//! `--plan --json`: one line for each number. `docs/proving.md` lists the keys.

use aks_cli::console::escape_path;
use aks_prover::{Decimal, Estimate, Method, Outlook, Plan};
use serde::Serialize;

use crate::context::Context;
use crate::item::Item;
use crate::job::Ending;

/// A key whose value is unknown, or tells something of a secret, is `null`.
#[derive(Default, Serialize)]
struct Line<'a> {
    file: Option<String>,
    line: Option<usize>,
    field: Option<&'a str>,
    n: Option<&'a Decimal>,
    claim: String,
    result: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<&'a str>,
    #[serde(flatten)]
    plan: Option<Planned<'a>>,
}

#[derive(Serialize)]
struct Planned<'a> {
    bits: u64,
    method: Method,
    links: Option<u64>,
    last_bits: Option<u64>,
    special_form: Option<bool>,
    r: Option<u64>,
    d: Option<u64>,
    f: Option<&'a [i64]>,
    periods: Option<&'a [(u64, u64)]>,
    congruences: Option<usize>,
    kernel: String,
    threads: usize,
    prove: Cost,
    check: Cost,
}

#[derive(Serialize)]
struct Cost {
    seconds: f64,
    bytes: u64,
}

pub(crate) fn line(context: &Context<'_>, item: &Item, ending: &Ending) -> String {
    let mut line = Line {
        file: item.file.as_deref().map(escape_path),
        line: item.file.is_some().then_some(item.entry.line),
        field: item.entry.field.as_deref(),
        n: item.public(),
        claim: item.entry.claim.to_string(),
        ..Line::default()
    };
    (line.result, line.reason) = match ending {
        Ending::Planned(Outlook::Proof(plan)) => {
            line.plan = Some(planned(context, plan, item.demand.is_secret));
            ("planned", None)
        }
        Ending::Planned(Outlook::Composite(_)) => ("composite", None),
        Ending::NotSafe { reason, .. } => ("not safe", Some(&**reason)),
        Ending::Refused(reason) => ("refused", Some(&**reason)),
        _ => unreachable!("--json needs --plan, which proves nothing"),
    };
    serde_json::to_string(&line).expect("every key is a string")
}

fn planned<'a>(context: &Context<'_>, plan: &'a Plan, is_secret: bool) -> Planned<'a> {
    let cost = |Estimate { time, memory, .. }| Cost {
        seconds: time.as_secs_f64(),
        bytes: memory,
    };
    let shown = Some(plan).filter(|_| !is_secret);
    let links = shown.and_then(|plan| plan.links);
    let ring = shown.filter(|plan| !plan.f.is_empty());
    let periods = shown.filter(|plan| !plan.periods.is_empty());
    let degree = |plan: &Plan| plan.periods.iter().map(|(_, q)| q).product();
    Planned {
        bits: plan.bits,
        method: plan.method,
        links: links.map(|links| links.count),
        last_bits: links.map(|links| links.last_bits),
        special_form: links.map(|links| links.special_form),
        r: ring.map(|plan| plan.r),
        d: (ring.map(|plan| plan.f.len() as u64 - 1)).or(periods.map(degree)),
        f: ring.filter(|plan| !plan.provisional).map(|plan| &*plan.f),
        periods: periods.map(|plan| &*plan.periods),
        congruences: ring.or(periods).map(|plan| plan.shifts.len()),
        kernel: context.options.kernel.to_string(),
        threads: context.threads,
        prove: cost(plan.prove),
        check: cost(plan.check),
    }
}
