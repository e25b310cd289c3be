//! Runs a file of `scripts/`: each `$` line is a step, and the lines below it are what the release gave.

use std::fs;
use std::process::Command;

use crate::folder::{Folder, Programs, build, checkout, files_in, guard, output, workspace_program, write};
use crate::results;

struct Player {
    folder: Folder,
    binaries: Programs,
    /// All that the last program printed.
    printed: String,
}

pub fn check(script: &str, folder: &str) {
    let text = fs::read_to_string(guard().join(format!("scripts/{script}.txt"))).expect(script);
    let mut steps: Vec<(usize, &str, Vec<&str>)> = Vec::new();
    for (index, line) in text.lines().enumerate() {
        if let Some(step) = line.strip_prefix("$ ") {
            steps.push((index + 1, step, Vec::new()));
        } else if !line.is_empty() && !line.starts_with("# ") {
            steps.last_mut().expect("a step before its result").2.push(line);
        }
    }
    assert!(!steps.is_empty(), "{script} has no step");

    let mut player =
        Player { folder: Folder::copy_of(folder), binaries: Programs::new(), printed: String::new() };
    let mut failures = Vec::new();
    for (line, step, expected) in steps {
        let actual = player.step(step);
        if actual != expected {
            let actual: Vec<&str> = actual.iter().map(String::as_str).collect();
            let only = |sign: &str, these: &[&str], others: &[&str]| -> String {
                these
                    .iter()
                    .filter(|line| !others.contains(line))
                    .map(|line| format!("{sign} {line}\n"))
                    .collect()
            };
            let (lost, new) = (only("-", &expected, &actual), only("+", &actual, &expected));
            let printed: String = player.printed.chars().take(4000).collect();
            failures.push(format!(
                "scripts/{script}.txt:{line}: $ {step}\n(- the release, + today)\n{lost}{new}\
                 the last program printed:\n{printed}"
            ));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

impl Player {
    fn step(&mut self, step: &str) -> Vec<String> {
        let dir = self.folder.dir.clone();
        let fill = |word: &str| {
            word.replace("{here}", &dir.to_string_lossy())
                .replace("{checkout}", &checkout().to_string_lossy())
        };
        let words: Vec<String> = split(step).into_iter().map(fill).collect();
        let words: Vec<&str> = words.iter().map(String::as_str).collect();
        let read =
            |file: &str| String::from_utf8_lossy(&fs::read(dir.join(file)).unwrap_or_default()).into_owned();
        let unless = |holds: bool| if holds { Vec::new() } else { vec!["not so".to_owned()] };
        let tree = |folder: &str| -> Vec<_> {
            let files = files_in(&dir.join(folder)).into_iter();
            files.map(|file| (fs::read(dir.join(folder).join(&file)).ok(), file)).collect()
        };
        match words[..] {
            ["build", ref flags @ ..] => {
                self.binaries = build(self.folder.tool(env!("CARGO")).args(["test", "--no-run"]).args(flags));
                Vec::new()
            }
            ["copy", from, to] if dir.join(from).is_dir() => {
                for (content, file) in tree(from) {
                    write(&dir.join(to).join(file), &content.expect(from));
                }
                Vec::new()
            }
            ["copy", from, to] => {
                write(&dir.join(to), &fs::read(dir.join(from)).expect(from));
                Vec::new()
            }
            ["remove", path] => {
                let path = dir.join(path);
                unless(fs::remove_dir_all(&path).or_else(|_| fs::remove_file(&path)).is_ok())
            }
            ["cat", file] => read(file).lines().map(|line| format!("| {line}")).collect(),
            ["list", folder] => files_in(&dir.join(folder)),
            ["junit", file] => results::of_junit(&read(file)),
            ["json", file, ref pointers @ ..] => {
                let mut json: serde_json::Value = read(file).parse().unwrap_or_default();
                json.sort_all_objects();
                pointers
                    .iter()
                    .map(|at| json.pointer(at).map_or("absent".into(), ToString::to_string))
                    .collect()
            }
            ["same", one, other] => unless(!tree(one).is_empty() && tree(one) == tree(other)),
            ["filled", path] => unless(!read(path).is_empty() || !tree(path).is_empty()),
            ["absent", path] => unless(!dir.join(path).exists()),
            ["printed", text] => unless(self.printed.contains(text)),
            ["unprinted", text] => unless(!self.printed.contains(text)),
            _ => self.run(&words),
        }
    }

    /// `[VARIABLE=VALUE…] PROGRAM [ARGUMENT…] [< FILE] [> FILE]`
    fn run(&mut self, words: &[&str]) -> Vec<String> {
        let dir = &self.folder.dir;
        let (variables, words) = words.split_at(words.iter().take_while(|word| word.contains('=')).count());
        let (words, saved) = redirected(words, ">");
        let (words, input) = redirected(words, "<");
        let mut command = self.command(words, saved.is_none());
        command.env("GUARD_NOTES", dir.join("notes"));
        command.envs(variables.iter().filter_map(|variable| variable.split_once('=')));
        if let Some(file) = input {
            command.stdin(fs::File::open(dir.join(file)).expect(file));
        }
        let output = output(&mut command);
        let stdout = String::from_utf8_lossy(&output.stdout);
        self.printed = format!("{stdout}{}", String::from_utf8_lossy(&output.stderr));

        let status = output.status.code().map_or(output.status.to_string(), |code| code.to_string());
        let mut result = vec![format!("status {status}")];
        let notes = fs::read_to_string(dir.join("notes")).unwrap_or_default();
        let _ = fs::remove_file(dir.join("notes"));
        if let Some(file) = saved {
            write(&dir.join(file), &output.stdout);
        } else if words[0] != "crosscheck" {
            result.extend(results::of_libtest(&stdout));
            let mut notes: Vec<String> = notes.lines().map(|line| format!("note {line}")).collect();
            notes.sort();
            result.extend(notes);
        }
        result
    }

    fn command(&self, words: &[&str], is_read: bool) -> Command {
        let mut command = match words[0] {
            "cargo" => self.folder.tool(env!("CARGO")),
            "crosscheck" => self.folder.tool(workspace_program("cargo-crosscheck")),
            name => {
                let binary = self.binaries.get(name).map_or_else(|| workspace_program(name), |path| path);
                let mut command = self.folder.test_binary(binary);
                // libtest's lines are promised only where the format is asked for.
                if is_read && !words.contains(&"--format") {
                    command.args(["--format", "pretty"]);
                }
                command
            }
        };
        command.args(&words[1..]);
        command
    }
}

/// Splits at spaces, except between single quotes.
fn split(step: &str) -> Vec<&str> {
    let parts = step.split('\'').enumerate();
    parts
        .flat_map(|(n, part)| if n % 2 == 1 { vec![part] } else { part.split_whitespace().collect() })
        .collect()
}

fn redirected<'a>(words: &'a [&'a str], sign: &str) -> (&'a [&'a str], Option<&'a str>) {
    match words {
        [rest @ .., last_but_one, file] if *last_but_one == sign => (rest, Some(file)),
        _ => (words, None),
    }
}
