//! Each refusal names its cause, and none of them is a verdict.

use std::fmt::Display;

use aks_prover::{Error, Kernel, Method, Options, Outlook, Shard};
use aks_schema::{Witness, limits};

use crate::folder::Folder;
use crate::support::{
    Heard, METHODS, PRIME_128, at_least, by, down_to, go_on, number, plan, prove, prove_until,
    two_to, witness,
};

/// The error, which must come before any long work and have each of `words` in its message.
fn refusal(n: impl Display, options: &Options, words: &[&str]) -> Error {
    let (result, heard) = prove_until(n, options, |heard| !heard.plans.is_empty());
    let error = result.unwrap_err();
    assert!(heard.plans.is_empty(), "the proof began");
    for word in words {
        assert!(error.to_string().contains(word), "no {word:?} in: {error}");
    }
    error
}

fn alternative(error: Error) -> Option<Method> {
    match error {
        Error::OutOfReach { alternative, .. } => alternative,
        other => panic!("{other:?}"),
    }
}

#[test]
fn zero_and_one() {
    for method in METHODS {
        for n in [0, 1] {
            let error = refusal(n, &by(method), &["neither prime nor composite"]);
            assert!(matches!(error, Error::BelowTwo));
        }
    }
}

#[test]
fn past_65536_bits_even_with_a_small_factor() {
    for method in METHODS {
        let error = refusal(two_to(65_536), &by(method), &["65537 bits", "65536"]);
        assert!(matches!(error, Error::TooLarge { bits: 65_537, .. }));
    }
}

#[test]
fn a_prime_past_8192_bits_is_undecided() {
    let n = two_to(8192) + 897u32;
    for method in [Method::Auto, Method::Cheng] {
        let error = refusal(&n, &by(method), &["undecided", "8193", "8192"]);
        assert!(matches!(error, Error::Undecided { bits: 8193, .. }));
    }
    // `aks` has not looked for a strong witness, so it must not say that there is none.
    let error = refusal(&n, &by(Method::Aks), &["r above", "16777216"]);
    assert_eq!(alternative(error), Some(Method::Auto));
}

#[test]
fn past_8192_bits_one_strong_test_comes_before_the_refusal() {
    let (result, heard) = prove_until(two_to(8192) + 897u32, &by(Method::Auto), |_| false);
    assert!(matches!(
        result,
        Err(Error::Undecided {
            strong_test: true,
            ..
        })
    ));
    assert_eq!(heard.strong_tests(), 1);
    // 2^p − 1 has no small factor and fools the base 2, but not a hashed base.
    let composite = prove(two_to(8219) - 1u8, &by(Method::Auto));
    assert!(matches!(witness(&composite), Witness::Strong { .. }));
}

#[test]
fn a_quick_plan_for_a_very_long_n_says_that_it_ran_no_strong_test() {
    let plan = |n| {
        Heard::during(
            |_| false,
            |hear| aks_prover::quick_plan(&number(n), &by(Method::Auto), hear),
        )
    };
    let (result, heard) = plan(two_to(44_497) - 1u8);
    assert!(
        result
            .unwrap_err()
            .to_string()
            .contains("too long for a plan")
    );
    assert_eq!(heard.strong_tests(), 0);
    let (result, _) = plan((two_to(127) - 1u8).pow(499));
    assert!(matches!(result, Ok(Outlook::Composite(_))));
}

#[test]
fn a_method_that_cannot_reach_n_gives_the_figure_and_the_alternative() {
    let mersenne = |p| two_to(p) - 1u8;
    for (n, method, figures) in [
        (mersenne(521), Method::Aks, ["it needs 271", "131072"]),
        (
            mersenne(4423),
            Method::Aks,
            ["r above 19554084", "16777216"],
        ),
        (
            two_to(805) + 1505u32,
            Method::Bernstein,
            ["at least 16385", "16384"],
        ),
        (
            mersenne(1279),
            Method::Bernstein,
            ["at least 40832", "16384"],
        ),
    ] {
        let error = refusal(n, &by(method), &figures);
        assert!(error.to_string().ends_with("use the method kummer"));
        assert_eq!(alternative(error), Some(Method::Kummer));
    }
}

#[test]
fn a_composite_that_aks_cannot_reach_is_refused_and_not_called_prime() {
    let n = (two_to(521) - 1u8) * (two_to(127) - 1u8);
    refusal(n, &by(Method::Aks), &["cannot reach", "congruences"]);
}

#[test]
fn more_congruences_than_a_certificate_may_hold() {
    let options = at_least(limits::CONGRUENCES + 1, Method::Auto);
    let error = refusal(PRIME_128, &options, &["16385", "16384"]);
    assert!(matches!(error, Error::TooManyCongruences { .. }));
}

#[test]
fn options_that_no_descent_can_meet() {
    for method in [Method::Auto, Method::Aks, Method::Cheng] {
        let mut options = by(method);
        options.safe = true;
        let error = refusal(47, &options, &["only the method descent"]);
        assert!(matches!(error, Error::SafeWithoutDescent));
    }
    let error = refusal(47, &down_to(1), &["below 2 bits"]);
    assert!(matches!(error, Error::DescendsTooFar));
}

#[test]
fn a_plan_that_does_not_fit_in_memory() {
    let mut options = by(Method::Auto);
    options.memory = Some(1 << 20);
    let error = refusal(
        PRIME_128,
        &options,
        &["1 MiB are available", "method descent"],
    );
    let Error::Memory { needed, .. } = error else {
        panic!("{error:?}");
    };
    assert_eq!(plan(PRIME_128, &options).prove.memory, needed);
    options.memory = Some(needed);
    assert_eq!(
        prove(PRIME_128, &options),
        prove(PRIME_128, &by(Method::Auto))
    );
}

#[test]
fn a_kernel_that_the_cpu_lacks() {
    for kernel in [Kernel::Avx512, Kernel::Avx2, Kernel::Neon] {
        if kernel.is_available() {
            aks_tests::say_skipped(&format!("the refusal of {kernel}, which this CPU has"));
            continue;
        }
        let mut options = by(Method::Auto);
        options.kernel = kernel;
        let error = refusal(31, &options, &[&kernel.to_string()]);
        assert!(matches!(error, Error::KernelUnavailable(_)));
    }
}

#[test]
fn a_shard_out_of_range_or_without_a_directory() {
    let folder = Folder::new();
    let run = |options: &Options, index, count| {
        aks_prover::prove_shard(&number(31), options, Shard { index, count }, go_on).unwrap_err()
    };
    let options = folder.with(&by(Method::Auto));
    assert!(matches!(run(&options, 3, 3), Error::NoSuchShard(_)));
    assert!(matches!(run(&options, 0, 0), Error::NoSuchShard(_)));
    assert!(matches!(
        run(&by(Method::Auto), 0, 1),
        Error::ShardWithoutCheckpoint
    ));
}

#[test]
fn a_checkpoint_directory_that_is_a_file() {
    let file = tempfile::NamedTempFile::new().unwrap();
    for mut options in METHODS.map(by).into_iter().chain([down_to(5)]) {
        options.checkpoint = Some(file.path().into());
        let error = refusal(1009, &options, &["cannot use the checkpoint"]);
        assert!(matches!(error, Error::Checkpoint { path, .. } if path.starts_with(file.path())));
    }
}
