//! Lets a program under Wine call this system's cargo, which it could neither wait for nor read from.
//!
//! It is given `stand_in.rs` as its cargo. That leaves each call in a folder, and this module makes the call for
//! Windows, with Wine as the runner. Paths in the answer are given as Windows has them.

use std::fs::{self, File};
use std::path::Path;
use std::process::Command;
use std::thread;
use std::time::Duration;

use serde_json::Value;
use test_support::{Platform, Project, Run, checkout};

pub(super) fn run(command: &mut Command) -> Run {
    let calls = Project::empty();
    let stand_in = checkout().join("target/scratch/stand_in.exe");
    static BUILT: std::sync::Once = std::sync::Once::new();
    BUILT.call_once(|| {
        let flags = std::env::var("CARGO_TARGET_X86_64_PC_WINDOWS_GNU_RUSTFLAGS").unwrap_or_default();
        let mut rustc = calls.command("rustc");
        rustc.arg(checkout().join("cli/tests/cli/windows/stand_in.rs")).args(Platform::Wine.target_flag());
        Run::of(rustc.args(flags.split_whitespace()).args(["--edition=2024", "-o"]).arg(&stand_in)).exits(0);
    });
    let dir = command.get_current_dir().unwrap().to_owned();
    command
        .env("CARGO", Platform::Wine.path(&stand_in))
        .env("RELAY_FOLDER", Platform::Wine.path(calls.dir()));
    thread::scope(|scope| {
        let running = scope.spawn(|| Run::of(command));
        while !running.is_finished() {
            match fs::read_to_string(calls.path("call")) {
                Ok(call) => answer(&call, &calls, &dir),
                Err(_) => thread::sleep(Duration::from_millis(10)),
            }
        }
        running.join().unwrap()
    })
}

fn answer(call: &str, calls: &Project, dir: &Path) {
    fs::remove_file(calls.path("call")).unwrap();
    let mut cargo = calls.command(env!("CARGO"));
    cargo.current_dir(dir).env("CARGO_BUILD_TARGET", "x86_64-pc-windows-gnu");
    cargo.env("CARGO_TARGET_X86_64_PC_WINDOWS_GNU_RUNNER", "wine");
    let [stdout, stderr] = ["stdout", "stderr"].map(|name| File::create(calls.path(name)).unwrap());
    cargo.stdout(stdout.try_clone().unwrap()).stderr(stderr);
    for (kind, text) in call.split_terminator('\0').map(|part| part.split_once(' ').unwrap()) {
        match kind {
            "argument" if text.contains(r"Z:\") => cargo.arg(text.replace(r"Z:\", "/").replace('\\', "/")),
            "argument" => cargo.arg(text),
            "variable" => cargo.envs(text.split_once('=')),
            _ => cargo.stderr(stdout.try_clone().unwrap()),
        };
    }
    let status = cargo.status().unwrap().code().unwrap();
    let translated = calls
        .read("stdout")
        .split_inclusive('\n')
        .map(|line| match line.parse::<Value>() {
            Ok(mut message) if line.starts_with('{') => {
                translate(&mut message);
                // The command knows cargo's messages by how they start.
                let reason = message.as_object_mut().unwrap().remove("reason");
                let start = reason.map_or("{".to_owned(), |reason| format!("{{\"reason\":{reason},"));
                format!("{start}{}\n", &message.to_string()[1..])
            }
            _ => line.to_owned(),
        })
        .collect::<String>();
    calls.write("stdout", translated).write("status.part", status.to_string());
    fs::rename(calls.path("status.part"), calls.path("status")).unwrap();
}

fn translate(value: &mut Value) {
    match value {
        Value::String(text) if text.starts_with('/') => {
            *text = Platform::Wine.path(Path::new(text)).into_string().unwrap()
        }
        Value::Array(items) => items.iter_mut().for_each(translate),
        Value::Object(fields) => fields.values_mut().for_each(translate),
        _ => {}
    }
}
