//! The prover's side: estimates, proofs and conversions. None of it is trusted.

use std::ops::ControlFlow;

use aks_cli::text::{human_bytes, human_seconds};
use aks_prover::foreign::{self, Conversion, Format};
use aks_prover::{Error, Event, Kernel, Method, Options, Outlook, Plan};
use serde::Serialize;

use crate::{host, words};

/// How many times longer the checker takes here than its estimate, which is for native code.
const CHECKING_LINKS: f64 = 4.0;
const CHECKING_CONGRUENCES: f64 = 8.0;
/// A descent is offered if it is this many times quicker.
const WORTH_A_DESCENT: f64 = 3.0;

#[derive(Serialize)]
pub(crate) struct Estimate {
    seconds: f64,
    prove: String,
    check: String,
    memory: String,
    descent: Option<String>,
}

#[derive(Serialize)]
pub(crate) struct Exported {
    text: String,
    extension: &'static str,
}

fn options(method: Method) -> Options {
    let mut options = Options::default();
    (options.method, options.memory) = (method, Some(host::MEMORY));
    // By name, so that a build without it fails, and is not merely slow.
    options.kernel = Kernel::Simd128;
    options
}

fn method_named(name: &str) -> Result<Method, String> {
    serde_json::from_value(name.into()).map_err(words)
}

fn hear(event: Event<'_>) -> ControlFlow<()> {
    match event {
        Event::Progress { step, done, .. } => return host::advance(step, done),
        Event::Note(note) => host::note(&note.to_string()),
        _ => {}
    }
    ControlFlow::Continue(())
}

fn plan(n: &str, method: Method) -> Result<Option<Plan>, String> {
    match aks_prover::quick_plan(&n.parse().map_err(words)?, &options(method), hear) {
        Ok(Outlook::Proof(plan)) => Ok(Some(plan)),
        // A proof tries harder than a plan to show a long n composite.
        Ok(Outlook::Composite(_)) | Err(Error::Undecided { .. }) => Ok(None),
        Err(error) => Err(words(error)),
    }
}

/// To prove, and to check.
fn seconds(plan: &Plan) -> (f64, f64) {
    let slowness = match plan.method {
        Method::Descent => CHECKING_LINKS,
        _ => CHECKING_CONGRUENCES,
    };
    (
        plan.prove.time.as_secs_f64(),
        slowness * plan.check.time.as_secs_f64(),
    )
}

pub(crate) fn estimate(n: &str, method: &str) -> Result<Option<Estimate>, String> {
    let Some(chosen) = plan(n, method_named(method)?)? else {
        return Ok(None);
    };
    let (prove, check) = seconds(&chosen);
    let descent = match chosen.method {
        Method::Descent => None,
        _ => plan(n, Method::Descent).ok().flatten(),
    };
    let descent = descent
        .as_ref()
        .map(seconds)
        .map(|(prove, check)| prove + check);
    Ok(Some(Estimate {
        seconds: prove + check,
        prove: human_seconds(prove),
        check: human_seconds(check),
        memory: human_bytes(chosen.prove.memory.max(chosen.check.memory)),
        descent: descent
            .filter(|it| it * WORTH_A_DESCENT < prove + check)
            .map(human_seconds),
    }))
}

pub(crate) fn prove(n: &str, method: &str) -> Result<String, String> {
    let (n, options) = (n.parse().map_err(words)?, options(method_named(method)?));
    Ok(aks_prover::prove(&n, &options, hear)
        .map_err(words)?
        .to_json()
        + "\n")
}

pub(crate) fn convert(text: &str, to: Format) -> Result<Conversion, foreign::Error> {
    let mut options = foreign::Options::default();
    options.to = to;
    foreign::convert(text, &options, hear)
}

pub(crate) fn export(text: &str, name: &str) -> Result<Exported, String> {
    let mut formats = [Format::Primo, Format::Pari].into_iter();
    let format = formats
        .find(|it| it.to_string() == name)
        .ok_or("there is no such format")?;
    Ok(Exported {
        text: convert(text, format).map_err(words)?.text,
        extension: format.extension(),
    })
}
