//! Runs the command.

use std::process::{Command, Output};

pub fn command(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_muster"));
    command.args(arguments);
    command
}

pub fn muster(arguments: &[&str]) -> Output {
    command(arguments).output().unwrap()
}

pub fn stdout(arguments: &[&str]) -> String {
    let output = muster(arguments);
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

pub fn assert_refused(arguments: &[&str], says: &str) {
    let output = muster(arguments);
    let message = String::from_utf8_lossy(&output.stderr);
    assert_eq!((output.status.code(), output.stdout.len()), (Some(2), 0), "{message}");
    assert!(message.contains(says), "{message}");
}
