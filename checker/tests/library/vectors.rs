//! Certificates made by a third implementation.

use crate::{forge, support::*};
use aks_checker::{Certificate, Step};
use std::fs;

fn names(directory: &str) -> Vec<String> {
    let entries = fs::read_dir(vectors().join(directory)).unwrap();
    let names = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let certificates = names.filter(|name| name.ends_with(".json"));
    (certificates.map(|name| format!("{directory}/{name}"))).collect()
}

#[test]
fn valid_vectors_are_accepted() {
    let folders = ["valid", "descent/valid", "lucas/valid", "periods/valid"];
    let names = folders.map(names).concat();
    assert!(names.len() >= 19 + 8 + 10 + 7);
    names.iter().for_each(|name| assert_valid(&vector(name)));
}

#[test]
#[ignore = "takes several minutes"]
fn large_vectors_are_accepted() {
    let names = names("large");
    assert_eq!(names.len(), 2);
    names.iter().for_each(|name| assert_valid(&vector(name)));
}

#[test]
fn invalid_vectors_fail_at_exactly_the_listed_steps() {
    for folder in [
        "invalid",
        "descent/invalid",
        "lucas/invalid",
        "periods/invalid",
    ] {
        let table = fs::read_to_string(vectors().join(folder).join("expected.tsv")).unwrap();
        assert_eq!(table.lines().count() - 1, names(folder).len());
        for row in table.lines().skip(1) {
            let columns: Vec<&str> = row.split('\t').collect();
            let json = vector(&format!("{folder}/{}", columns[0]));
            let outcome = match Certificate::from_json(&json.to_string()) {
                Ok(_) => Vec::from_iter(failing_steps(&json).iter().map(Step::to_string)).join(" "),
                Err(aks_schema::Error::Encoding { .. }) => "error".to_owned(),
                Err(other) => panic!("{row}: {other}"),
            };
            assert_eq!(outcome, columns[1], "{row}");
        }
    }
}

/// The other tests lean on the forge, so it too is held to the vectors.
#[test]
fn the_forge_reproduces_vectors() {
    for n in [2, 3, 29, 31] {
        assert_eq!(forge::aks(n), vector(&format!("valid/aks-{n}")));
    }
    let bernstein = forge::bernstein(5_173_601, 3, &[2]);
    let kummer = forge::kummer(3_053_973_743, 31, &[-2, 1], &[1, 2, 3, 4]);
    let periods = forge::periods(101, &[1, 99, 5, 0, 3, 100, 1], &Vec::from_iter(1..=11));
    for (forged, name) in [
        (periods, "periods/valid/periods-101"),
        (bernstein, "invalid/bernstein-5173601"),
        (kummer, "valid/kummer-32-bits"),
    ] {
        // c and k are the prover's choice.
        let vector = vector(name);
        assert_eq!(forged.with("/bound", vector["bound"].clone()), vector);
    }
}
