//! Long files of numbers, in 400 MiB of address space.
#![cfg(target_os = "linux")]

use std::io;
use std::process::Command;

use aks_tests::bin_dir;

use crate::support::{Finished, Scratch, finish, text};

fn covers(list: String, options: &str) -> Finished {
    let scratch = Scratch::new();
    scratch.write("list", list);
    scratch.write("31.json", text("valid/aks-31"));
    let script =
        format!("ulimit -v 409600 && exec \"$0\" --threads 2 --covers list {options} 31.json");
    let mut shell = Command::new("sh");
    shell.args(["-c", &script]).arg(bin_dir().join("aks-check"));
    finish(shell.current_dir(scratch.path()), io::empty())
}

#[test]
#[ignore = "it reads 50 MB"]
fn long_files_are_read_or_refused_in_little_memory() {
    covers("3,".repeat(11_000_000), "")
        .exits(2)
        .warns("more than 1000000 lines or numbers");
    covers("[".repeat(6_000_000), "")
        .exits(2)
        .warns("the JSON is damaged");
    let table = "name,size,p\n".to_owned()
        + &"a group of some kind or other,1024 bits,31\n".repeat(490_000);
    covers(table, "--field p")
        .exits(0)
        .says("proved prime: 1 of 1");
    let json = format!(
        "{{\"{}\": [{}31]}}",
        "k".repeat(1_300_000),
        "31,".repeat(430_000)
    );
    covers(json, "").exits(0).says("proved prime: 1 of 1");
}
