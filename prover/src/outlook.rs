//! A plan as the caller sees it, with its estimates.

use std::ops::ControlFlow;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use aks_schema::{Decimal, limits};
use num_bigint::BigUint;

use crate::admit::{Pace, admit};
use crate::descent::{End, Form, Kinds, estimate_smooth, smooth_rest};
use crate::event::Observer;
use crate::last::{self, Last};
use crate::math::from_decimal;
use crate::methods::{self, Sizes, Sketch, SoundPlan, Workload};
use crate::run::estimate::{self, Costs, Machine};
use crate::steps::Stop;
use crate::task::Task;
use crate::{Error, Estimate, Event, Links, Method, Options, Outlook, Plan};

/// A quick plan stops looking for f and S after this long.
const QUICK_TIME: Duration = Duration::from_secs(1);
/// Above this size it does not begin: one step of that search might take longer.
const QUICK_BITS: u64 = 2048;
/// Nor does it begin where the time cannot be told.
const HAS_CLOCK: bool = !cfg!(all(target_family = "wasm", target_os = "unknown"));

/// How much is known of the AKS proof.
enum Known<'a> {
    /// Nothing, since the links are still to be found.
    Nothing,
    Sizes(Sketch),
    All(&'a Workload),
}

impl Known<'_> {
    /// [`Plan`] has no empty fields, so its stand-ins for what is unknown are made here.
    fn into_plan(self, method: Method, bits: u64, links: Option<Links>, costs: Costs) -> Plan {
        let (r, f, periods, shifts) = match &self {
            Self::Nothing => Default::default(),
            Self::Sizes(Sketch { sizes, periods, .. }) => {
                let Sizes { d, r, s } = *sizes;
                let y_to_d = (0..=d).map(|degree| (degree == d).into());
                let f = y_to_d.filter(|_| periods.is_empty()).collect();
                (r, f, periods.clone(), (1..=s as u32).collect())
            }
            Self::All(plan) => {
                let (r, f) = (plan.polynomial.r(), plan.polynomial.small_f().to_vec());
                (r, f, plan.periods.clone(), plan.shifts.clone())
            }
        };
        Plan {
            method,
            bits,
            r,
            f,
            periods,
            shifts,
            prove: costs.prove,
            check: costs.check,
            links,
            provisional: !matches!(self, Self::All(_)),
        }
    }
}

pub(crate) fn plan(
    n: &Decimal,
    options: &Options,
    pace: Pace,
    observer: Observer<'_>,
) -> Result<Outlook, Error> {
    let n = from_decimal(n);
    match foresee(&n, Task::new(&n, options, observer)?, pace) {
        Ok(plan) => Ok(Outlook::Proof(plan)),
        Err(stop) => Ok(Outlook::Composite(Box::new(stop.into_certificate(&n)?))),
    }
}

fn foresee(n: &BigUint, task: Task<'_>, pace: Pace) -> Result<Plan, Stop> {
    let (bits, quick) = (n.bits(), pace == Pace::Quick);
    let deadline = (quick && HAS_CLOCK && bits <= QUICK_BITS).then(|| Instant::now() + QUICK_TIME);
    if let Some(lone) = task.strategy.lone {
        return Ok(of_lone(
            bits,
            &methods::lone_workload(n, lone)?,
            task.machine,
        ));
    }
    admit(n, task, pace)?;
    if let Some(end) = last::end(n, task)? {
        return Ok(before_links(n, &end, task)?);
    }
    let last = Last::without_links(n, task);
    if quick && let Some(sketch) = methods::sketch(n, task.strategy, task.observer)? {
        let method = sketch.method;
        let costs = estimate::proof(bits, method, sketch.sizes, task.machine);
        return Ok(match deadline.map_or(Ok(None), |by| plan_by(by, last))? {
            Some(plan) => of_proof(last, &plan),
            None => Known::Sizes(sketch).into_plan(method, bits, None, costs),
        });
    }
    Ok(of_proof(last, &last.plan()?))
}

/// The plan, unless it comes too late. The search for f is a matter of luck, so no size is safe.
fn plan_by(deadline: Instant, last: Last<'_>) -> Result<Option<SoundPlan>, Stop> {
    let late = AtomicBool::new(false);
    let hurry = |event: Event<'_>| {
        last.task.observer.0(event)?;
        if Instant::now() < deadline {
            return ControlFlow::Continue(());
        }
        late.store(true, Relaxed);
        ControlFlow::Break(())
    };
    let mut hurried = last;
    hurried.task.observer = Observer(&hurry);
    match hurried.plan() {
        Err(Stop::Error(Error::Cancelled)) if late.load(Relaxed) => Ok(None),
        plan => plan.map(Some),
    }
}

/// The plan of an AKS proof, whose links are found if it has any.
pub(crate) fn of_proof(last: Last<'_>, plan: &SoundPlan) -> Plan {
    let (bits, last_bits, machine) = (last.n.bits(), last.q.bits(), last.task.machine);
    let mut costs = estimate::proof(last_bits, plan.method(), plan.sizes(), machine);
    if last.links.is_empty() {
        return Known::All(&plan.workload()).into_plan(plan.method(), bits, None, costs);
    }
    let descends = last_bits == 2 && last.links.len() <= 3;
    let smooth = descends.then(|| smooth_costs(last.n, last.task)).flatten();
    let links = Links {
        found: true,
        special_form: smooth.is_some(),
        count: last.links.len() as u64,
        last_bits,
        last_method: Some(plan.method()),
    };
    let (_, of_links) = estimate::links(bits, (links.count > 1).then_some(last_bits), machine);
    costs.check = costs.and(smooth.map_or(of_links, |(_, costs)| costs)).check;
    Known::All(&plan.workload()).into_plan(last.task.strategy.name, bits, Some(links), costs)
}

/// The same as the shards see it, which test the congruences and nothing else.
pub(crate) fn of_shards(last: Last<'_>, plan: &SoundPlan) -> Plan {
    let prove = estimate::congruences(last.q.bits(), plan.sizes(), last.task.machine).prove;
    Plan {
        prove,
        ..of_proof(last, plan)
    }
}

/// The plan of a congruence that is tested alone.
pub(crate) fn of_lone(bits: u64, workload: &Workload, machine: Machine) -> Plan {
    let costs = estimate::congruences(bits, workload.sizes(), machine);
    Known::All(workload).into_plan(workload.method, bits, None, costs)
}

/// The plan of a proof whose links are still to be found.
pub(crate) fn before_links(n: &BigUint, end: &End, task: Task<'_>) -> Result<Plan, Error> {
    let (bits, strategy, machine) = (n.bits(), task.strategy, task.machine);
    let smooth = match end {
        End::Bits(_) => smooth_costs(n, task),
        End::OneLink(_) => None,
    };
    let (count, last_bits, costs) = match (end, smooth) {
        (_, Some((count, costs))) => (count, 2, costs),
        (&End::Bits(end), _) => {
            descent_costs(bits, end, strategy.is_safe(), strategy.least_s, machine)
        }
        (End::OneLink(_), _) => {
            let last = estimate::proof(bits, Method::Kummer, methods::cheng_sizes(n)?, machine);
            (1, bits, last.and(estimate::links(bits, None, machine).1))
        }
    };
    let links = Links {
        found: false,
        special_form: smooth.is_some(),
        count,
        last_bits,
        last_method: None,
    };
    Ok(Known::Nothing.into_plan(strategy.name, bits, Some(links), costs))
}

/// How many links there are and what they cost, if n has a special form, or leads to one by a link.
/// Of a safe prime, (n − 1)/2 must.
fn smooth_costs(n: &BigUint, task: Task<'_>) -> Option<(u64, Costs)> {
    let safe = u64::from(task.strategy.is_safe());
    let start = n >> safe;
    let may_use_form = task.strategy.kinds == Kinds::All && start.bit(0) && start.bits() > 2;
    let kernel = task.machine.kernel;
    let of = |n: &BigUint, smooth: &_| estimate::alone(&estimate_smooth(n, smooth, kernel));
    if let Form::Smooth(smooth) = may_use_form.then(|| Form::of(&start))? {
        return Some((safe + 1, of(&start, &smooth)));
    }
    // The link to q takes about as many products as q's own.
    let (q, smooth) = smooth_rest(&start)?;
    Some((safe + 2, of(&start, &smooth).and(of(&q, &smooth))))
}

pub(crate) fn descent(bits: u64, options: &Options) -> Estimate {
    let (end, least_s) = (options.descend_to, options.min_congruences);
    let (.., costs) = descent_costs(bits, end, options.safe, least_s, Machine::of(options));
    costs.prove
}

/// About how many links there are, how many bits the last q has, and what both parts cost.
fn descent_costs(
    bits: u64,
    end: u64,
    safe: bool,
    least_s: u64,
    machine: Machine,
) -> (u64, u64, Costs) {
    let bits = bits.clamp(2, limits::COMPOSITE_BITS);
    let last_bits = end.min(bits - u64::from(safe)).max(2);
    let sizes = methods::typical_sizes(last_bits, least_s);
    let last = estimate::proof(last_bits, Method::Kummer, sizes, machine);
    let (count, links) = estimate::links(bits, Some(last_bits), machine);
    (count.max(1), last_bits, last.and(links))
}
