//! What the script makes of each answer from `sbatch`, which a stand-in gives.

use std::fs;
use std::io::{BufRead, BufReader};
use std::os::unix::fs::symlink;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use aks_tests::{Run, bin_dir, checker, data, prover, run};
use tempfile::TempDir;

use crate::support::{FLAG_VALUES, assert_refused, script, succeed};

/// All that a job finds on its `PATH`. There is no `jq`.
const NODE_TOOLS: [&str; 6] = ["bash", "awk", "cut", "mv", "rm", "sha256sum"];

struct Site(TempDir);

impl Site {
    /// Its jobs stay in the queue. `answers` has a line for each call of `sbatch`.
    fn new(answers: &str) -> Self {
        let site = Self(TempDir::new().unwrap());
        for program in ["sbatch", "scancel"] {
            symlink(data("slurm/sbatch"), site.path(program)).unwrap();
        }
        fs::create_dir(site.path("node")).unwrap();
        for tool in NODE_TOOLS {
            let found = succeed(Command::new("bash").args(["-c", &format!("type -P {tool}")]));
            symlink(found.trim(), site.path("node").join(tool)).unwrap();
        }
        symlink(data("vectors"), site.path("vectors")).unwrap();
        fs::write(site.path("answers"), answers).unwrap();
        fs::write(site.path("calls"), "").unwrap();
        site
    }

    /// Its jobs run as they are submitted.
    fn running() -> Self {
        let site = Self::new("1\n2\n3\n4\n5\n6\n");
        fs::write(site.path("run"), "").unwrap();
        site
    }

    fn path(&self, relative: &str) -> PathBuf {
        self.0.path().join(relative)
    }

    fn command(&self, arguments: &str) -> Command {
        let folders = [self.0.path(), bin_dir()].map(|path| path.to_str().unwrap());
        let path = format!("{}:{}", folders.join(":"), std::env::var("PATH").unwrap());
        let mut command = script();
        command.env("PATH", path).current_dir(&self.0);
        command.args(arguments.split(' '));
        command
    }

    fn submit(&self, arguments: &str) -> Run {
        run(&mut self.command(arguments))
    }

    fn read(&self, relative: &str) -> String {
        fs::read_to_string(self.path(relative)).unwrap()
    }

    fn calls(&self) -> Vec<String> {
        self.read("calls").lines().map(str::to_owned).collect()
    }

    /// For each call, whether it has this option.
    fn calls_with(&self, option: &str) -> Vec<bool> {
        let has_it = |call: &String| call.split(' ').any(|word| word == option);
        self.calls().iter().map(has_it).collect()
    }
}

#[test]
#[ignore = "needs jq"]
fn waiting_for_jobs_that_never_ran_is_no_success() {
    for arguments in [
        "check vectors/invalid/aks-digest.json dir",
        "prove 31 dir",
        "prove-file vectors/../numbers/dh-512.pem dir",
    ] {
        for wait in ["--wait", "--sbatch=--wait", "--sbatch -W"] {
            let ending = Site::new("1\n2\n").submit(&format!("{arguments} {wait}"));
            assert_refused(&ending, 2, "job 2 was cancelled or killed");
        }
    }
}

#[test]
#[ignore = "needs Bash"]
fn the_variable_for_waiting_is_read_as_sbatch_reads_it() {
    for (value, on) in FLAG_VALUES {
        let site = Site::new("1\n2\n");
        let ending = run(site.command("prove 31 dir").env("SBATCH_WAIT", value));
        if on {
            assert_refused(&ending, 2, "job 2 was cancelled or killed");
        } else {
            assert_eq!(ending.code, Some(0), "{value:?}: {ending:?}");
        }
        assert_eq!(site.calls_with("--wait"), [false, on], "{value:?}");
        assert_eq!(site.read("variables"), "");
    }
}

#[test]
#[ignore = "needs Bash"]
fn a_choice_about_requeueing_is_left_to_sbatch() {
    let site = Site::new("1\n2\n");
    succeed(&mut site.command("prove 31 dir"));
    assert_eq!(site.calls_with("--requeue"), [true; 2]);
    let choices = FLAG_VALUES.map(|(value, on)| ("SBATCH_NO_REQUEUE", value, on));
    for (name, value, chosen) in choices.into_iter().chain([("SBATCH_REQUEUE", "no", true)]) {
        let site = Site::new("1\n2\n");
        succeed(site.command("prove 31 dir").env(name, value));
        assert_eq!(site.calls_with("--requeue"), [!chosen; 2], "{value:?}");
        assert_eq!(
            site.read("variables"),
            format!("{name}={value}\n").repeat(2)
        );
    }
}

#[test]
#[ignore = "needs Bash"]
fn only_the_variables_that_the_script_does_not_rely_on_are_passed_on() {
    let site = Site::new("1\nrefused\n");
    let ending = run(site.command("prove 31 dir").envs([
        ("SBATCH_PARTITION", "long"),
        ("SBATCH_ARRAY_INX", "0-5"),
        ("SBATCH_ERROR", "errors"),
        ("SBATCH_INPUT", "absent"),
        ("SCANCEL_INTERACTIVE", "true"),
        ("SCANCEL_STATE", "RUNNING"),
    ]));
    assert_refused(&ending, 2, "the jobs before it are cancelled");
    assert_eq!(site.read("variables"), "SBATCH_PARTITION=long\n".repeat(3));
}

#[test]
#[ignore = "needs Bash"]
fn claims_and_secrets_that_the_jobs_would_not_know_of_are_refused() {
    let site = Site::new("1\n2\n");
    let key = "Private-Key: (11 bit, 2 primes)\nmodulus:\n    00:03:00:03\nprime1:\n    01:00:01\n";
    fs::write(site.path("key"), key).unwrap();
    for (arguments, reason) in [
        ("prove 31 dir -- --parameters", "without their claims"),
        ("prove-file key dir -- --field prime1", "not handed to"),
    ] {
        assert_refused(&site.submit(arguments), 2, reason);
        assert!(site.calls().is_empty() && !site.path("dir").exists());
    }
}

#[test]
#[ignore = "needs jq"]
fn an_earlier_success_does_not_count() {
    for arguments in ["check vectors/valid/aks-31.json", "prove 31"] {
        let (site, arguments) = (Site::running(), format!("{arguments} dir --wait"));
        assert_eq!(succeed(&mut site.command(&arguments)), "1 2\n");
        fs::remove_file(site.path("run")).unwrap();
        assert_refused(&site.submit(&arguments), 2, "job 4 was cancelled or killed");
    }
}

#[test]
#[ignore = "needs jq"]
fn waiting_gives_the_status_of_the_last_job() {
    let forged = Site::running().submit("check vectors/invalid/aks-digest.json dir --wait");
    assert_refused(&forged, 1, "the digest for a = 13");
    let composite = Site::running().submit("prove 561 dir --wait -- --expect prime");
    assert_refused(&composite, 1, "composite");
}

#[test]
#[ignore = "needs Bash"]
fn later_jobs_and_advice_follow_the_first_job_to_its_cluster() {
    let site = Site::new("welcome\\n7;north\n8;north\n");
    let ending = site.submit("prove 31 dir --sbatch=--clusters=north,south");
    assert_eq!((ending.code, &*ending.stdout), (Some(0), "7 8\n"));
    assert!(ending.stderr.ends_with("scancel --clusters=north 8 7\n"));
    let last = &site.calls()[1];
    let chosen = last.rsplit_once("--clusters=").unwrap().1;
    assert!(chosen.starts_with("north ") && last.contains("afterany:7 "));

    let site = Site::new("7;north\nrefused\n");
    assert_refused(&site.submit("prove 31 dir"), 2, "prove-last was refused");
    assert_eq!(site.calls()[2], "scancel --clusters=north 7");
}

#[test]
#[ignore = "needs Bash"]
fn a_job_without_an_id_is_an_error() {
    for option in ["--quiet", "-Q", "--test-only", "--array=1-3", "--wrap=true"] {
        let site = Site::new("");
        let ending = site.submit(&format!("prove 31 dir --sbatch {option}"));
        assert_refused(&ending, 2, &format!("{option} cannot be passed on"));
        assert_eq!(site.calls(), [""; 0]);
    }
    for answer in ["", ";north", "0", "Submitted batch job 7"] {
        let site = Site::new(answer);
        let ending = site.submit("prove 31 dir");
        assert_refused(&ending, 2, "no id for aks-prove-shard");
        assert_eq!(site.calls().len(), 1);
    }
    let site = Site::new("7\n\n");
    assert_refused(&site.submit("prove 31 dir"), 2, "no id for aks-prove-last");
    assert_eq!(site.calls()[2], "scancel 7");
}

#[test]
#[ignore = "needs jq"]
fn output_that_cannot_be_written_is_an_error() {
    let site = Site::running();
    succeed(&mut site.command("check vectors/valid/aks-31.json dir --shards 1"));
    for arguments in [
        "--help",
        "prove --help",
        "prove 31 proof",
        "confirm vectors/valid/aks-31.json dir/reports/0-of-1.json",
    ] {
        let read_only = fs::File::open("/dev/null").unwrap();
        let output = site.command(arguments).stdout(read_only).output().unwrap();
        let message = String::from_utf8(output.stderr).unwrap();
        assert!(message.contains("aks-slurm: cannot write"), "{message}");
        assert_eq!(output.status.code(), Some(2));
    }
}

#[test]
#[ignore = "needs Bash"]
fn a_last_job_that_is_told_to_stop_passes_that_on_and_leaves_no_status() {
    let site = Site::new("");
    fs::write(site.path("prove.input"), "31\n").unwrap();
    // It even exits 0, as a prover that had just finished would.
    let program = "trap 'echo saved; exit' TERM; echo ready; for i in {1..999}; do sleep 0.1; done";
    let mut command = site.command("job status prove-last 1 - - bash -c");
    let mut job = command.arg(program).stdout(Stdio::piped()).spawn().unwrap();
    let mut lines = BufReader::new(job.stdout.take().unwrap()).lines();
    assert_eq!(lines.next().unwrap().unwrap(), "ready");
    succeed(Command::new("sh").args(["-c", &format!("kill {}", job.id())]));
    assert_eq!(lines.next().unwrap().unwrap(), "saved");
    assert_eq!(job.wait().unwrap().code(), Some(143));
    assert!(!site.path("status").exists());
}

#[test]
#[ignore = "needs jq"]
fn links_are_found_once_before_the_shards_start() {
    for method in ["--method cheng", "--method=descent", "--descend-to 40"] {
        let site = Site::running();
        let arguments = format!("prove 2^89-1 dir --shards 2 --wait -- {method}");
        assert_eq!(succeed(&mut site.command(&arguments)), "2 3\n");
        let [search, array, last] = site.calls().try_into().unwrap();
        assert!(search.contains("prove-links") && !search.contains("afterany"));
        assert!(array.contains("afterany:1 ") && last.contains("afterany:2 "));

        let options = format!("2^89-1 --min-congruences 2 {method}");
        let plain = succeed(prover().args(options.split(' ')));
        assert!(plain.contains("\"links\""));
        assert_eq!(site.read("dir/certificate.json"), plain);
        let checked = site.submit("check dir/certificate.json audit --shards 2 --wait");
        assert_eq!(checked.code, Some(0), "{checked:?}");
        assert!(
            checked
                .stderr
                .contains("confirmed: 618970019642690137449562111 is prime")
        );
    }
}

#[test]
#[ignore = "needs Bash"]
fn a_list_of_safe_primes_is_proved_however_it_was_written() {
    let site = Site::running();
    fs::write(site.path("list.csv"), "name,p\nfirst,2f\nsecond,6b\n").unwrap();
    let options = "--method descent --safe --hex --field p";
    succeed(&mut site.command(&format!("prove-file list.csv dir --wait -- {options}")));
    fs::write(site.path("decimal"), "47\n107\n").unwrap();
    let mut covers = checker();
    covers.args(["--safe", "--covers", "decimal", "dir/certificates"]);
    succeed(covers.current_dir(&site.0));
}
