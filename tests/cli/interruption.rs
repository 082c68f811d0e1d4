//! A run that is stopped leaves no process and no file behind.

use std::fs::File;
use std::io::{BufRead, BufReader};
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, SystemTime};

use crate::support::*;

const SIGTERM: i32 = 15;

fn terminate(mut child: Child) {
    assert!(Command::new("sh").args(["-c", &format!("kill {}", child.id())]).status().unwrap().success());
    assert_eq!(child.wait().unwrap().signal(), Some(SIGTERM));
}

fn hidden_files(folder: &Folder) -> Vec<String> {
    let names = folder.path("").read_dir().unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let mut hidden: Vec<_> = names.filter(|name| name.starts_with('.')).collect();
    hidden.sort();
    hidden
}

#[test]
fn ocr_ends_with_the_command() {
    // The stand-in holds a named pipe open, so the pipe ends when it does.
    let stand_in = "#!/bin/sh\n[ $1 = --list-langs ] && printf 'List\\neng\\n' && exit\nexec 3>running\necho started >&3\nexec sleep 100\n";
    let folder = Folder::new();
    folder.write("bin/tesseract", stand_in).write("in/a.png", crate::pictures::photo()).write("in/b.txt", prose(1, 30));
    std::fs::set_permissions(folder.path("bin/tesseract"), PermissionsExt::from_mode(0o755)).unwrap();
    assert!(Command::new("mkfifo").arg(folder.path("running")).status().unwrap().success());
    let path = format!("{}:{}", folder.path("bin").display(), std::env::var("PATH").unwrap());
    let child = folder.command("scan in --ocr").env("PATH", path).spawn().unwrap();

    let (sender, receiver) = mpsc::channel();
    let pipe = folder.path("running");
    std::thread::spawn(move || {
        BufReader::new(File::open(pipe).unwrap()).lines().try_for_each(|line| sender.send(line.unwrap()))
    });
    let next_line = || receiver.recv_timeout(Duration::from_secs(60));
    assert_eq!(next_line().unwrap(), "started");
    terminate(child);
    assert_eq!(next_line(), Err(RecvTimeoutError::Disconnected));
}

#[test]
fn the_next_report_removes_what_a_killed_run_left() {
    let folder = Folder::pair(prose(1, 30), prose(1, 30));
    let [_, in_use, _] = [".shingler-killed.tmp", ".shingler-in-use.tmp", ".shingler-config"].map(|name| {
        let file = File::create(folder.path(name)).unwrap();
        file.set_modified(SystemTime::UNIX_EPOCH).unwrap();
        file
    });
    in_use.lock().unwrap();
    assert_eq!(folder.command("scan . -o r.json").stdout(Stdio::null()).status().unwrap().code(), Some(0));
    assert_eq!(hidden_files(&folder), [".shingler-config", ".shingler-in-use.tmp"]);
}
