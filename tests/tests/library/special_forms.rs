//! Primes of special form, which take one `lucas` link.

use aks_prover::{Error, Method, Options, Step, Verdict};
use aks_schema::{Link, PrimePower, Witness};
use num_bigint::BigUint;

use crate::support::{
    Heard, by, check, kernels, on_threads, plan, prove, prove_and_listen, prove_until, quick_plan,
    safe, two_to, value, witness,
};

fn factorial(k: u32) -> BigUint {
    (1..=k).product()
}

fn descent() -> Options {
    by(Method::Descent)
}

#[test]
fn each_form_gets_one_link_to_2_on_any_kernel_and_threads() {
    for n in [
        3u8 * two_to(2208) + 1u8,
        3u8 * two_to(1274) - 1u8,
        factorial(320) + 1u8,
        factorial(324) - 1u8,
    ] {
        let certificate = prove(&n, &descent());
        assert_eq!(check(&certificate), Verdict::Prime);
        assert!(matches!(certificate.links(), [Link::Lucas { q, .. }] if q.as_str() == "2"));
        for (kernel, threads) in kernels().into_iter().zip([1, 3, 2]) {
            let mut options = descent();
            options.kernel = kernel;
            assert_eq!(on_threads(threads, || prove(&n, &options)), certificate);
        }
    }
}

#[test]
fn a_mersenne_prime_gets_the_test_of_lucas_and_lehmer() {
    let expected = Link::Lucas {
        q: "2".parse().unwrap(),
        factors: vec![PrimePower {
            prime: 2,
            exponent: 126,
        }],
        trace: "4".parse().unwrap(),
    };
    assert_eq!(prove(two_to(127) - 1u8, &descent()).links(), [expected]);
}

#[test]
fn a_form_is_spared_seven_of_the_eight_strong_tests() {
    let strong_tests = |n: BigUint| {
        let (_, heard) = prove_until(n, &descent(), |heard| !heard.plans.is_empty());
        heard.strong_tests()
    };
    assert_eq!(strong_tests(two_to(2203) - 1u8), 1);
    assert_eq!(strong_tests(two_to(2048) + 981u32), 8);
}

#[test]
fn a_composite_of_special_form_gets_a_witness() {
    for n in [two_to(2207) - 1u8, two_to(4096) + 1u8] {
        let certificate = prove(n, &descent());
        assert!(matches!(witness(&certificate), Witness::Strong { .. }));
    }
}

#[test]
fn past_the_limit_of_aks_only_the_descent_proves_a_form() {
    let n = two_to(9689) - 1u8;
    let (certificate, heard) = prove_and_listen(&n, &descent());
    assert_eq!(check(&certificate), Verdict::Prime);
    let is_midway = |report: &&(Step, f64, f64)| report.0 == Step::Links && report.1 % 1.0 > 0.0;
    assert!(heard.progress.iter().filter(is_midway).count() > 20);

    let error = prove_until(&n, &by(Method::Auto), |_| false).0.unwrap_err();
    let advice = "past the limit of 8192 for AKS alone; use the method descent";
    assert!(error.to_string().ends_with(advice), "{error}");

    let midway = |heard: &Heard| heard.searched(0.3);
    let (result, heard) = prove_until(&n, &descent(), midway);
    assert!(matches!(result, Err(Error::Cancelled)) && !heard.searched(0.5));
}

#[test]
fn a_long_number_without_a_form_is_undecided_before_any_search() {
    // It has no small factor, and a quick plan tries no strong test at this length.
    let n = BigUint::from(1_048_583u32).pow(900) * (two_to(521) - 1u8);
    let plan = aks_prover::quick_plan(&n.to_string().parse().unwrap(), &descent(), |_| {
        std::ops::ControlFlow::Continue(())
    });
    let error = plan.unwrap_err();
    assert!(matches!(error, Error::Undecided { .. }), "{error}");
    for words in ["undecided", "no special form", "CM or Primo"] {
        assert!(error.to_string().contains(words), "{error}");
    }
}

#[test]
fn a_plan_knows_a_form() {
    for n in [3u8 * two_to(7559) - 1u8, two_to(44_497) - 1u8] {
        let plan = quick_plan(&n, &descent());
        let links = plan.links.unwrap();
        assert_eq!(
            (links.special_form, links.count, links.last_bits),
            (true, 1, 2)
        );
        assert!(plan.prove.time * 100 < aks_prover::estimate_descent(n.bits(), &descent()).time);
    }
    assert!(
        !plan(two_to(255) - 19u8, &descent())
            .links
            .unwrap()
            .special_form
    );
}

#[test]
fn a_safe_prime_of_special_form_keeps_its_pocklington_link() {
    // 39051·2^6001 − 1 is a Sophie Germain prime.
    let n = 39_051u32 * two_to(6002) - 1u8;
    let certificate = prove(&n, &safe(64));
    let [Link::Pocklington { q, .. }, Link::Lucas { .. }] = certificate.links() else {
        panic!("{:?}", certificate.links());
    };
    assert_eq!(value(q), n >> 1);
}

#[test]
fn a_search_that_runs_out_tries_more_witnesses() {
    // It passes all eight bases of the screen.
    let n = 1_333_252_412_140_791_034_171u128;
    for method in [Method::Cheng, Method::Descent] {
        let certificate = prove(n, &by(method));
        assert_eq!(check(&certificate), Verdict::Composite);
    }
}

#[test]
fn a_plan_knows_a_form_below_one_link() {
    let n = 1474u32 * (two_to(1279) - 1u8) + 1u8;
    let links = quick_plan(&n, &descent()).links.unwrap();
    assert_eq!((links.special_form, links.count), (true, 2));
    assert_eq!(prove(&n, &descent()).links().len(), 2);
}
