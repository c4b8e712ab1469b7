//! Reading, editing and judging certificates as JSON.

use aks_checker::{Certificate, Error, Options, Selection, Step, audit};
use serde_json::Value;
use std::{fs, path::PathBuf};

pub(crate) fn vectors() -> PathBuf {
    PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("../tests/data/vectors")
}

/// A vector, such as `valid/aks-31`.
pub(crate) fn vector(name: &str) -> Value {
    let path = vectors().join(name).with_extension("json");
    serde_json::from_str(&fs::read_to_string(path).unwrap()).unwrap()
}

pub(crate) fn parse(json: &Value) -> Certificate {
    Certificate::from_json(&json.to_string()).unwrap()
}

pub(crate) trait Edit {
    /// A copy with the value at a JSON pointer replaced.
    fn with(&self, pointer: &str, value: impl Into<Value>) -> Value;
    /// A copy with the list at a JSON pointer changed.
    fn with_list<T>(&self, pointer: &str, change: impl FnOnce(&mut Vec<Value>) -> T) -> Value;
}

impl Edit for Value {
    fn with(&self, pointer: &str, value: impl Into<Value>) -> Value {
        let mut copy = self.clone();
        *copy.pointer_mut(pointer).unwrap() = value.into();
        copy
    }

    fn with_list<T>(&self, pointer: &str, change: impl FnOnce(&mut Vec<Value>) -> T) -> Value {
        let mut copy = self.clone();
        change(copy.pointer_mut(pointer).unwrap().as_array_mut().unwrap());
        copy
    }
}

/// Why a step fails when it is run alone, if it does.
pub(crate) fn flaw(certificate: &Certificate, step: Step) -> Option<String> {
    let result = audit(certificate, &Selection::steps(&[step]), &Options::default());
    match result.map_err(|failure| failure.error) {
        Ok(audited) => {
            assert_eq!(audited.passed, [step]);
            None
        }
        Err(Error::Invalid(failed, flaw)) if failed == step => Some(flaw.to_string()),
        Err(other) => panic!("{step}: {other}"),
    }
}

/// The steps that fail when each is run alone.
pub(crate) fn failing_steps(json: &Value) -> Vec<Step> {
    let certificate = parse(json);
    let steps = Step::all(&certificate).iter().copied();
    (steps.filter(|&step| flaw(&certificate, step).is_some())).collect()
}

#[track_caller]
pub(crate) fn assert_valid(json: &Value) {
    let certificate = parse(json);
    let proved = aks_checker::check(&certificate, &Options::default());
    assert_eq!(proved.unwrap().verdict(), certificate.verdict());
}

#[track_caller]
pub(crate) fn assert_passes(json: &Value, step: Step) {
    assert_eq!(flaw(&parse(json), step), None);
}

/// This step, run alone, fails for this reason.
#[track_caller]
pub(crate) fn assert_fails(json: &Value, step: Step, reason: &str) {
    assert_eq!(flaw(&parse(json), step).as_deref(), Some(reason));
}

/// This step fails for this reason, and every other step holds.
#[track_caller]
pub(crate) fn assert_fails_only(json: &Value, step: Step, reason: &str) {
    assert_fails(json, step, reason);
    assert_eq!(failing_steps(json), [step]);
}

/// Seeded random numbers, by SplitMix64.
pub(crate) struct Random(pub(crate) u64);

impl Random {
    pub(crate) fn below(&mut self, end: u64) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let z = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ z >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        (z ^ z >> 31) % end
    }

    /// A monic f of degree d, with coefficients no larger than `size`.
    pub(crate) fn monic(&mut self, d: u64, size: u64) -> Vec<i64> {
        let lower = (0..d).map(|_| self.below(2 * size + 1) as i64 - size as i64);
        lower.chain([1]).collect()
    }
}
