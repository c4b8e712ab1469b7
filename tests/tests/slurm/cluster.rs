//! A real Slurm of one node, on loopback, that lives as long as a [`Cluster`].

use std::fs;
use std::net::{Ipv4Addr, TcpListener, ToSocketAddrs};
use std::os::unix::fs::symlink;
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use aks_tests::{bin_dir, data, run};
use tempfile::TempDir;

use crate::support::{script, succeed};

/// Only against a hang.
const PATIENCE: Duration = Duration::from_secs(240);

pub(crate) struct Cluster {
    dir: TempDir,
    daemons: Vec<Child>,
}

/// How a run ended.
#[derive(Debug)]
pub(crate) struct Ending {
    /// The last job's exit status.
    pub(crate) status: i32,
    pub(crate) summary: String,
    /// Of the two tasks that lived.
    pub(crate) logs: [String; 2],
}

impl Cluster {
    pub(crate) fn start() -> Self {
        let mut cluster = Self {
            dir: TempDir::new().unwrap(),
            daemons: Vec::new(),
        };
        for folder in ["state", "spool", "my bin"] {
            fs::create_dir(cluster.path(folder)).unwrap();
        }
        symlink(bin_dir(), cluster.path("my bin/real")).unwrap();
        for program in ["my bin/aks-prove", "my bin/aks-check"] {
            fs::copy(data("slurm/stall"), cluster.path(program)).unwrap();
        }
        let host = succeed(Command::new("hostname").arg("-s"));
        let [controller_port, node_port] = free_ports(host.trim());
        let configuration = fs::read_to_string(data("slurm/slurm.conf.in"))
            .unwrap()
            .replace("@HOST@", host.trim())
            .replace("@CONTROLLER_PORT@", &controller_port)
            .replace("@NODE_PORT@", &node_port)
            .replace("@DIR@", cluster.dir.path().to_str().unwrap());
        fs::write(cluster.path("slurm.conf"), configuration).unwrap();
        for name in ["slurmctld", "slurmd"] {
            let mut daemon = cluster.command(name);
            let daemon = daemon.arg("-D").stdout(Stdio::null()).stderr(Stdio::null());
            let daemon = daemon.spawn().expect("Slurm is installed, and on the PATH");
            cluster.daemons.push(daemon);
        }
        cluster.wait_until("the node is idle", || {
            run(cluster.command("sinfo").args(["-h", "-o", "%T"])).stdout == "idle\n"
        });
        cluster
    }

    pub(crate) fn path(&self, relative: &str) -> PathBuf {
        self.dir.path().join(relative)
    }

    pub(crate) fn read(&self, relative: &str) -> String {
        fs::read_to_string(self.path(relative))
            .unwrap_or_else(|error| format!("{relative}: {error}"))
    }

    pub(crate) fn command(&self, program: &str) -> Command {
        self.inside(Command::new(program))
    }

    pub(crate) fn script(&self) -> Command {
        self.inside(script())
    }

    fn inside(&self, mut command: Command) -> Command {
        let path = std::env::var("PATH").unwrap();
        command
            .env("SLURM_CONF", self.path("slurm.conf"))
            .env("PATH", format!("{}:{path}", self.path("my bin").display()))
            .current_dir(&self.dir);
        command
    }

    /// Submits three shards. Task 1 is requeued at work, and task 2 dies for good
    /// before it has done anything. The arguments are the mode, the input and the directory.
    pub(crate) fn submit_and_disturb(&self, arguments: &[&str]) -> Ending {
        let traps = [self.path("my bin/working-1"), self.path("my bin/idle-2")];
        for trap in &traps {
            fs::write(trap, "").unwrap();
        }
        let (mode, rest) = arguments.split_first().unwrap();
        let site = ["--sbatch", "--comment=two words", "--sbatch=--time=5"];
        // None of these may change the run.
        let variables = [
            ("SBATCH_WAIT", "no"),
            ("SBATCH_NO_REQUEUE", "0"),
            ("SBATCH_ARRAY_INX", "0-5"),
            ("SBATCH_INPUT", "absent"),
            ("SBATCH_OUTPUT", "output"),
            ("SBATCH_ERROR", "errors"),
        ];
        let ids = succeed(
            self.script()
                .args([mode, "--shards", "3"])
                .args(site)
                .envs(variables)
                .args(rest),
        );
        let (array, last) = ids.trim().split_once(' ').unwrap();

        self.wait_until("task 1 has started", || !traps[0].exists());
        let requeued = format!("{array}_1");
        succeed(self.command("scontrol").args(["requeue", &requeued]));
        self.wait_until("task 2 has started", || !traps[1].exists());
        succeed(
            self.command("scancel")
                .args(["--signal=KILL", &format!("{array}_2")]),
        );
        self.wait_until("task 1 is back in the queue", || {
            self.show(&requeued).contains("JobState=PENDING")
        });
        // Slurm would hold it back for two minutes. A node refuses it in the second of its end.
        let job = format!("JobId={requeued}");
        succeed(
            self.command("scontrol")
                .args(["update", &job, "StartTime=now+2"]),
        );
        self.wait_until("the queue is empty", || self.queue().is_empty());

        let (task, last) = (self.show(&requeued), self.show(last));
        assert!(
            task.contains("Restarts=1") && task.contains("JobState=COMPLETED"),
            "{task}"
        );
        assert!(task.contains("Comment=two words") && last.contains("Comment=two words"));
        assert!(!last.contains("ArrayTaskId"), "{last}");
        let status = last.split_once(" ExitCode=").unwrap().1;
        let (code, signal) = status.split_once(':').unwrap();
        assert!(signal.starts_with('0'), "{last}");
        let read = |name: &str| self.read(&format!("{}/{name}.log", rest[1]));
        Ending {
            status: code.parse().unwrap(),
            summary: read("summary"),
            logs: [0, 1].map(|index| read(&format!("logs/{array}_{index}"))),
        }
    }

    pub(crate) fn queue(&self) -> String {
        succeed(self.command("squeue").arg("--noheader"))
    }

    pub(crate) fn show(&self, job: &str) -> String {
        succeed(self.command("scontrol").args(["show", "job", job]))
    }

    pub(crate) fn wait_until(&self, what: &str, condition: impl Fn() -> bool) {
        let start = Instant::now();
        while !condition() {
            assert!(
                start.elapsed() < PATIENCE,
                "gave up waiting until {what}\n{}\n{}",
                self.read("slurmctld.log"),
                self.read("slurmd.log")
            );
            std::thread::sleep(Duration::from_millis(100));
        }
    }
}

/// Below the ports that the system hands out by itself, so that they stay free.
fn free_ports(host: &str) -> [String; 2] {
    // The daemons listen on the host name's address, and run anything for anyone, as root.
    let mut addresses = (host, 0)
        .to_socket_addrs()
        .unwrap()
        .filter(|it| it.is_ipv4());
    assert!(
        addresses
            .next()
            .is_some_and(|it| it.ip() == Ipv4Addr::LOCALHOST),
        "this test needs /etc/hosts to give {host} the address 127.0.0.1"
    );
    let mut free =
        (16817..17000).filter(|&port| TcpListener::bind((Ipv4Addr::LOCALHOST, port)).is_ok());
    [(); 2].map(|()| free.next().expect("two ports are free").to_string())
}

impl Drop for Cluster {
    fn drop(&mut self) {
        // Jobs that a failed test leaves behind would outlive the daemons.
        if std::thread::panicking() {
            self.command("scancel")
                .arg("--partition=test")
                .output()
                .ok();
            std::thread::sleep(Duration::from_secs(3));
        }
        for daemon in &mut self.daemons {
            // SIGTERM, so that each daemon ends its own helper processes.
            Command::new("sh")
                .args(["-c", &format!("kill {}", daemon.id())])
                .status()
                .ok();
            daemon.wait().ok();
        }
    }
}
