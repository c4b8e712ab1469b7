//! Checkpoints of every format version must open for ever.

use std::fs;

use aks_prover::{Certificate, Method, Note, Options, Verdict};
use aks_tests::data;
use serde_json::{Value, json};

use crate::folder::{Folder, seal, sha256};
use crate::support::{at_least, by, check, kernels, proof, prove_and_listen, safe, two_to};

fn read(path: &str) -> Certificate {
    Certificate::from_json(&fs::read_to_string(data(path)).unwrap()).unwrap()
}

#[test]
fn the_frozen_samples_resume_to_their_certificates() {
    for (name, mut options, found) in [
        ("aks", by(Method::Auto), (13, 1)),
        ("aks-composite", by(Method::Aks), (1, 0)),
        ("bernstein", by(Method::Auto), (5, 1)),
        ("kummer", at_least(3, Method::Kummer), (1, 1)),
    ] {
        let expected = read(&format!("checkpoints/1/{name}.json"));
        assert_eq!(check(&expected), expected.verdict());
        for kernel in kernels() {
            options.kernel = kernel;
            let folder = Folder::copy_of(&data("checkpoints/1"));
            let (certificate, heard) = prove_and_listen(&expected.n, &folder.with(&options));
            assert_eq!(
                (heard.resumed(), heard.notes.len()),
                (Some(found), 1),
                "{name}"
            );
            assert_eq!(certificate, expected, "{name}");
        }
    }
}

fn safe_in_three() -> Options {
    let mut options = safe(64);
    options.min_congruences = 3;
    options
}

#[test]
fn the_frozen_links_resume_to_their_certificates_without_a_search() {
    for (name, options) in [
        ("cheng", at_least(3, Method::Cheng)),
        ("safe", safe_in_three()),
    ] {
        let expected = read(&format!("checkpoints/2/{name}.json"));
        assert_eq!(check(&expected), expected.verdict());
        let folder = Folder::copy_of(&data("checkpoints/2"));
        let trails = folder.named("links");
        let (certificate, heard) = prove_and_listen(&expected.n, &folder.with(&options));
        assert_eq!(heard.notes[0], Note::ResumedLinks);
        assert_eq!((heard.resumed(), heard.notes.len()), (Some((1, 1)), 2));
        assert_eq!((certificate, folder.named("links")), (expected, trails));
    }
}

/// A later release may choose other links from there on.
#[test]
fn the_frozen_search_goes_on_from_its_moves() {
    let folder = Folder::copy_of(&data("checkpoints/2"));
    let (certificate, heard) =
        prove_and_listen(two_to(255) - 19u8, &folder.with(&by(Method::Descent)));
    assert_eq!(heard.notes, [Note::ResumedLinks]);
    assert_eq!(check(&certificate), Verdict::Prime);
    let expected = read("checkpoints/2/descent.json");
    assert_eq!(check(&expected), Verdict::Prime);
    let first = |certificate: &Certificate| [0, 1].map(|i| certificate.links()[i].q().clone());
    assert_eq!(first(&certificate), first(&expected));
}

#[test]
fn the_frozen_lucas_link_resumes_to_its_certificate() {
    let expected = read("checkpoints/2/lucas.json");
    let folder = Folder::copy_of(&data("checkpoints/2"));
    let files = folder.named("links");
    let (certificate, heard) = prove_and_listen(&expected.n, &folder.with(&by(Method::Descent)));
    assert_eq!(certificate.links(), expected.links());
    assert_eq!(heard.notes, [Note::ResumedLinks]);
    assert_eq!(folder.named("links"), files, "it searched again");
}

/// The file is made from the manual alone, with a plan that our planner did not choose, as that of
/// an earlier release might be.
#[test]
fn a_file_written_from_the_manual_resumes_under_its_own_plan() {
    let expected = read("vectors/valid/kummer-degree-3.json");
    let vector: Value = serde_json::from_str(&expected.to_json()).unwrap();
    let congruences = proof(&expected).congruences();
    let runs = congruences.chunk_by(|x, y| x.a + 1 == y.a);
    let header = json!({
        "request": {"n": vector["n"], "method": "kummer", "min_congruences": 1},
        "plan": {
            "method": "kummer", "r": vector["order"]["r"], "f": vector["order"]["f"],
            "shifts": runs.map(|run| [run[0].a, run[run.len() - 1].a]).collect::<Vec<_>>(),
            "c": vector["bound"]["c"], "k": vector["bound"]["k"],
        },
        "content": {"kind": "state", "a": congruences[0].a, "left": 31},
    });
    // With 31 squarings left of a 32-bit n, the power is X + a itself.
    let mut body = vec![0; proof(&expected).r() as usize * 3 * 4];
    body[..4].copy_from_slice(&(congruences[0].a as u32).to_be_bytes());
    body[7] = 1;

    let folder = Folder::new();
    let request = format!("{}-kummer-1", &sha256(expected.n.as_str())[..16]);
    let request = folder.path().join(request);
    fs::create_dir(&request).unwrap();
    let name = format!("{}-31-0123456789abcdef.state", congruences[0].a);
    fs::write(request.join(name), seal("aks-checkpoint/1", &header, &body)).unwrap();

    let (certificate, heard) = prove_and_listen(&expected.n, &folder.with(&by(Method::Kummer)));
    assert_eq!((certificate, heard.resumed()), (expected, Some((0, 1))));
}
