//! Signals, closed pipes, progress, help and completions.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::os::unix::ffi::OsStrExt;
use std::process::{Child, Stdio};

use rustix::io::ioctl_fionbio;
use rustix::process::{Pid, Signal, kill_process};
use rustix::pty::{self, OpenptFlags};

use crate::sandbox::{PIGEONS, Ran, Sandbox, UNBOUNDED};

fn signal(child: &Child, signal: Signal) {
    kill_process(Pid::from_child(child), signal).unwrap();
}

#[test]
fn a_signal_stops_a_run_that_is_blocked_on_input() {
    let sandbox = Sandbox::new();
    for stop in [Signal::INT, Signal::TERM] {
        let mut command = sandbox.command("solve - --strategy s.apt");
        let mut child = command.stdin(Stdio::piped()).spawn().unwrap();
        // More than a pipe holds: once it is written, the child is reading.
        let mut input = child.stdin.take().unwrap();
        input.write_all(&vec![b' '; 2 << 20]).unwrap();
        signal(&child, stop);
        let ran = Ran::from(child.wait_with_output().unwrap()).exits(3);
        assert_eq!(ran.out, "UNKNOWN\ninterrupted while waiting for input\n");
        assert_eq!(sandbox.listing(), ["cm.hlpg", "cs.hlpg"]);
    }
}

#[test]
fn a_terminal_shows_progress_and_ctrl_c_says_how_far_it_got() {
    let sandbox = Sandbox::new();
    sandbox.write("net", UNBOUNDED);
    let screen = pty::openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY).unwrap();
    pty::grantpt(&screen)
        .and_then(|()| pty::unlockpt(&screen))
        .unwrap();
    let name = pty::ptsname(&screen, Vec::new()).unwrap();
    let terminal = File::options()
        .write(true)
        .open(std::ffi::OsStr::from_bytes(name.as_bytes()));
    let mut command = sandbox.command("reach net --timeout 60");
    let child = command
        .env("TERM", "xterm")
        .stderr(terminal.unwrap())
        .spawn()
        .unwrap();
    drop(command);

    let (mut screen, mut shown) = (File::from(screen), Vec::new());
    while !String::from_utf8_lossy(&shown).contains("exploring, after") {
        let mut byte = [0];
        screen
            .read_exact(&mut byte)
            .expect("progress is shown before the run ends");
        shown.extend(byte);
    }
    signal(&child, Signal::INT);
    let ran = Ran::from(child.wait_with_output().unwrap());
    ran.answers(3, "UNKNOWN")
        .prints("interrupted while exploring, after ");
}

#[test]
fn a_pipe_shows_no_progress() {
    let sandbox = Sandbox::new();
    sandbox.write("net", UNBOUNDED);
    let ran = sandbox.run("reach net --timeout 0.8").exits(3);
    assert_eq!(ran.err, "help: --timeout sets this limit\n");
}

#[test]
fn a_closed_pipe_changes_no_exit_status() {
    let sandbox = Sandbox::new();
    for (arguments, code) in [
        ("example", 0),
        ("completions bash", 0),
        ("--help", 0),
        ("solve cs.hlpg", 0),
        ("solve cm.hlpg --set o=3 --explain --strategy s.apt", 1),
        ("solve missing", 2),
    ] {
        let (reader, writer) = io::pipe().unwrap();
        drop(reader);
        let mut command = sandbox.command(arguments);
        let status = command
            .stdout(writer.try_clone().unwrap())
            .stderr(writer)
            .status()
            .unwrap();
        assert_eq!(status.code(), Some(code), "{arguments}");
    }
}

/// A pipe that takes nothing more, and its reader, which must be kept.
fn full_pipe() -> (io::PipeReader, io::PipeWriter) {
    let (reader, mut writer) = io::pipe().unwrap();
    ioctl_fionbio(&writer, true).unwrap();
    while writer.write(&[b' '; 1024]).is_ok() {}
    ioctl_fionbio(&writer, false).unwrap();
    (reader, writer)
}

#[test]
fn messages_that_nobody_reads_hold_up_neither_the_result_nor_the_end() {
    let sandbox = Sandbox::new();
    sandbox.write("game", "env E\ninit E");
    let (_reader, pipe) = full_pipe();
    let start = |arguments| {
        let mut command = sandbox.command(arguments);
        command.stderr(pipe.try_clone().unwrap()).spawn().unwrap()
    };
    let timed = [
        ("solve game --timeout 2", 0),
        ("solve missing --timeout 1", 2),
    ];
    let timed = timed.map(|(arguments, code)| (start(arguments), code));

    let (mut child, mut verdict) = (start("solve game"), [0; 11]);
    child
        .stdout
        .take()
        .unwrap()
        .read_exact(&mut verdict)
        .unwrap();
    assert_eq!(&verdict, b"REALIZABLE\n");
    signal(&child, Signal::TERM);
    for (mut child, code) in timed.into_iter().chain([(child, 0)]) {
        assert_eq!(child.wait().unwrap().code(), Some(code));
    }
}

#[test]
fn a_result_that_nobody_reads_waits_only_until_the_time_limit() {
    let sandbox = Sandbox::new();
    let (_reader, pipe) = full_pipe();
    let output = sandbox
        .command("solve cs.hlpg --timeout 2")
        .stdout(pipe)
        .output();
    Ran::from(output.unwrap())
        .exits(3)
        .says("time limit of 2s while waiting for standard output to be read")
        .says("`REALIZABLE`");
}

#[test]
fn a_signal_after_the_verdict_leaves_it_standing() {
    let sandbox = Sandbox::empty();
    sandbox.write("game", PIGEONS);
    let arguments = "solve game --strategy s.apt --refutation r.json --json";
    let mut child = sandbox.command(arguments).spawn().unwrap();
    let mut messages = BufReader::new(child.stderr.take().unwrap())
        .lines()
        .map(Result::unwrap);
    assert!(messages.any(|line| line.contains("there is no strategy")));
    signal(&child, Signal::INT);
    assert!(messages.any(|line| line.contains("interrupted") && line.contains("`r.json` was not")));
    let answer = Ran::from(child.wait_with_output().unwrap()).exits(1).json();
    assert_eq!(answer["verdict"], "unrealizable");
    assert_eq!(sandbox.listing(), ["game"]);
}

#[test]
fn each_shell_gets_its_completions() {
    let sandbox = Sandbox::new();
    for shell in ["bash", "zsh", "fish", "elvish", "powershell"] {
        sandbox
            .run(&format!("completions {shell}"))
            .exits(0)
            .prints("solve")
            .prints("max-memory");
    }
}
