use std::net::Ipv4Addr;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Stdio};

use serde_json::Value;
use tempfile::NamedTempFile;

use super::eventually;

/// The binary, free of the developer's own settings.
pub fn cap_feed(subcommand: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_cap-feed"));
    for (name, _) in std::env::vars().filter(|(name, _)| name.starts_with("CAP_FEED_")) {
        command.env_remove(name);
    }
    command.arg(subcommand);
    command
}

pub fn repository_file(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path)
}

/// Where all of 127/8 is loopback, each server gets an address of its own, so that
/// no other test takes its port while it restarts.
pub fn free_address() -> String {
    let random = || fastrand::u8(1..255);
    let host =
        if cfg!(target_os = "linux") { Ipv4Addr::new(127, random(), random(), random()) } else { Ipv4Addr::LOCALHOST };
    // It never listens: a child that another test is starting holds a copy for a moment, and would block the port.
    let probe = tokio::net::TcpSocket::new_v4().unwrap();
    probe.set_reuseaddr(true).and_then(|()| probe.bind((host, 0).into())).unwrap();
    probe.local_addr().unwrap().to_string()
}

/// Runs a command to its end, and gives its exit code and all its output.
pub async fn finish(command: &mut Command) -> (i32, String) {
    let mut process = Process::spawn(command);
    (process.exit_status().await.code().unwrap(), process.output())
}

/// A child that is killed when dropped.
pub struct Process {
    child: Child,
    output: NamedTempFile,
}

impl Process {
    pub fn spawn(command: &mut Command) -> Self {
        let output = NamedTempFile::new().unwrap();
        let sink = || Stdio::from(output.as_file().try_clone().unwrap());
        let child = command.stdout(sink()).stderr(sink()).spawn();
        Self { child: child.unwrap_or_else(|error| panic!("cannot run {command:?}: {error}")), output }
    }

    pub fn id(&self) -> u32 {
        self.child.id()
    }

    /// On Linux.
    pub fn peak_megabytes(&self) -> f64 {
        let status = std::fs::read_to_string(format!("/proc/{}/status", self.id())).unwrap();
        let kibibytes = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap();
        kibibytes.trim_end_matches("kB").trim().parse::<f64>().unwrap() * 1024.0 / 1e6
    }

    pub fn output(&self) -> String {
        String::from_utf8_lossy(&std::fs::read(&self.output).unwrap()).into_owned()
    }

    /// The log lines so far whose message starts with `message`.
    pub fn logged(&self, message: &str) -> Vec<Value> {
        let output = self.output();
        let lines = output.lines().filter_map(|line| serde_json::from_str::<Value>(line).ok());
        lines.filter(|line| line["message"].as_str().is_some_and(|text| text.starts_with(message))).collect()
    }

    /// Waits for the `count`th such line.
    pub async fn logs(&mut self, message: &str, count: usize) -> Value {
        eventually(message, async || {
            let has_ended = self.child.try_wait().unwrap().is_some();
            let line = self.logged(message).into_iter().nth(count - 1);
            assert!(line.is_some() || !has_ended, "it ended before logging {message:?}");
            line
        })
        .await
    }

    pub async fn exit_status(&mut self) -> ExitStatus {
        eventually("the process to end", async || self.child.try_wait().unwrap()).await
    }

    pub fn signal(&self, name: &str) {
        let kill = format!("kill -{name} {}", self.id());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    }

    pub async fn terminate(&mut self) -> ExitStatus {
        self.signal("TERM");
        self.exit_status().await
    }

    /// SIGKILL.
    pub fn kill(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.kill();
        if std::thread::panicking() {
            let output = self.output();
            let last_lines: Vec<_> = output.lines().rev().take(15).collect();
            eprintln!("--- the end of a child's output, last line first:\n{}", last_lines.join("\n"));
        }
    }
}
