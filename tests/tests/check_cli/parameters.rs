//! `--covers` on several files, `--parameters`, and the numbers of a private key.

use serde_json::json;

use crate::support::{Scratch, composite, even, text, vector};

/// p = 47, g = 5.
const SAFE_DH: &str = "MAYCAS8CAQU=";
/// p = 31, g = 3.
const UNSAFE_DH: &str = "MAYCAR8CAQM=";
/// p = 37, q = 3, g = 10.
const DSA: &str = "MAkCASUCAQMCAQo=";
/// p = 37, q = 4, g = 6.
const EVEN_DSA: &str = "MAkCASUCAQQCAQY=";

fn pem(kind: &str, body: &str) -> String {
    format!("-----BEGIN {kind} PARAMETERS-----\n{body}\n-----END {kind} PARAMETERS-----\n")
}

/// `good` holds parameters that `certs` proves, and `bad` holds some that it cannot.
pub(crate) fn audit() -> Scratch {
    let scratch = Scratch::new();
    scratch
        .write("good/dh.pem", pem("DH", SAFE_DH))
        .write("good/more/dsa.pem", pem("DSA", DSA))
        .write("good/.hidden/notes", "no numbers")
        .write("bad/dh.pem", pem("DH", UNSAFE_DH))
        .write("bad/dsa.pem", pem("DSA", EVEN_DSA))
        .write("certs/47.json", text("descent/valid/pocklington-47"))
        .write("certs/4.json", even(4).to_string());
    for n in [3, 31, 37] {
        scratch.write(format!("certs/{n}.json"), text(&format!("valid/aks-{n}")));
    }
    scratch
}

#[test]
fn covers_may_be_repeated_and_may_be_a_directory() {
    let scratch = audit();
    scratch.write("list", "3\n41\n41\n");
    let run = scratch.check("--covers good --covers list certs").exits(1);
    assert_eq!(run.stdout.matches("no certificate proves").count(), 1);
    run.says("dh.pem: numbers proved prime: 1 of 1")
        .says("dsa.pem: numbers proved prime: 1 of 1 list: numbers proved prime: 1 of 2")
        .says("list:2: invalid");
    scratch
        .check("--covers ba?/*.pem certs")
        .exits(0)
        .warns("--parameters");
    scratch.write("empty/.keep", "");
    scratch
        .check("--covers empty certs")
        .refuses("--covers empty: there is no file below");
    scratch
        .check("--covers - --covers - certs")
        .refuses("only once");
}

#[test]
fn parameters_asks_for_all_that_each_file_claims() {
    let scratch = audit();
    scratch
        .check("--parameters --covers good certs")
        .exits(0)
        .says("dh.pem: numbers proved prime and safe: 1 of 1")
        .says("dsa.pem: numbers proved prime: 2 of 2")
        .says("generators and curves are not");
    scratch
        .check("--parameters --covers bad/dsa.pem certs/37.json certs/4.json")
        .exits(1)
        .says("bad/dsa.pem:1: invalid: --covers is not met: no certificate proves q = 4 prime; certs/4.json proves that it is composite");
    let unsafe_p = "--parameters --covers bad/dh.pem certs/31.json";
    scratch
        .check(unsafe_p)
        .exits(1)
        .says("p = 31 prime and safe; certs/31.json proves only that it is prime");
    scratch.write(
        "15.json",
        composite(15, json!({"kind": "factor", "factor": "3"})).to_string(),
    );
    scratch
        .check(&format!("{unsafe_p} 15.json"))
        .exits(1)
        .says("15.json proves that (n - 1)/2 is composite");
    scratch
        .check("--parameters --number 47 certs")
        .refuses("--covers");
    scratch
        .check("--parameters --expect composite --covers good certs")
        .refuses("no number can meet both");
}

#[test]
fn only_a_valid_link_to_the_half_makes_a_prime_safe() {
    let scratch = audit();
    let plain = aks_tests::run(aks_tests::prover().args(["-q", "47"]));
    let mut forged = vector("descent/valid/pocklington-47");
    forged["links"][0]["base"] = json!("1");
    scratch
        .write("plain.json", plain.stdout)
        .write("forged.json", forged.to_string());
    let check = |files| scratch.check(&format!("--parameters --covers good/dh.pem {files}"));
    check("forged.json plain.json")
        .exits(1)
        .says("safe: 0 of 1");
    check("plain.json certs/47.json").exits(0);
    check("certs/47.json plain.json").exits(0);
}

#[test]
fn a_private_keys_number_stays_out_of_what_people_read() {
    let certificate = vector("descent/valid/safe-prime-193-bits");
    let n = certificate["n"].as_str().unwrap();
    let hex = n.parse::<num_bigint::BigUint>().unwrap().to_bytes_be();
    let hex: Vec<_> = hex.iter().map(|byte| format!("{byte:02x}")).collect();
    let key = format!(
        "Private-Key: (386 bit, 2 primes)\nmodulus: 15 (0xf)\npublicExponent: 3 (0x3)\nprime1:\n    {}\nprime2: 5 (0x5)\n",
        hex.join(":")
    );
    let scratch = Scratch::new();
    scratch
        .write("key.txt", key)
        .write("other.json", even(4).to_string());
    scratch.write("cert.json", certificate.to_string());
    let damaged = certificate.to_string().replacen(n, &format!("-{n}"), 1);
    scratch.write("damaged.json", damaged);
    let q = certificate["links"][0]["q"].as_str().unwrap();
    // The certificate of the key's other prime gives it away just as well.
    let other = "--field prime2 --covers key.txt cert.json";
    scratch
        .check(other)
        .exits(1)
        .says("(secret)")
        .omits(&n[..8]);
    for (rest, status) in [
        ("cert.json", 0),
        ("--explain cert.json", 0),
        ("other.json", 1),
        ("damaged.json", 1),
    ] {
        for report in ["out.html", "out.json"] {
            let run = scratch.check(&format!(
                "--field prime1 --covers key.txt --report {report} {rest}"
            ));
            let run = run.exits(status).warns("private key").says("(secret)");
            let all = run.stdout + &run.stderr + &scratch.read(report);
            for part in [&n[..8], &n[n.len() - 8..], &q[..8]] {
                assert!(!all.contains(part), "{all}");
            }
        }
    }
}
