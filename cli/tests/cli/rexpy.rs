//! `cargo crosscheck rexpy`, and its dialects in the engines that they are for.

use std::fs::File;

use test_support::{Project, Run, needs};

use crate::{crosscheck, prepare};

const CODES: &str = "AB-12\nCD-34\nEF-56\nCD-34\n";

#[track_caller]
fn check(input: impl AsRef<[u8]>, flags: &[&str], expected: &str) {
    let project = Project::empty();
    project.write("in.txt", input);
    assert_eq!(
        crosscheck(&project, &[&["rexpy", "in.txt"], flags].concat()).exits(0).stdout,
        format!("{expected}\n")
    );
}

#[test]
fn each_spelling_of_a_flag_works() {
    let all = |input: &str, spellings: &[&str], expected| {
        spellings.iter().for_each(|flag| check(input, &[flag], expected))
    };
    all(CODES, &["--portable", "--grep", "--fixed", "-flf", "-V", "-VV", "-"], "^[A-Z]{2}-[0-9]{2}$");
    all(CODES, &["--variable", "-vlf"], "^[A-Z]+-[0-9]+$");
    all(CODES, &["-g", "--group"], "^([A-Z]{2})-([0-9]{2})$");
    all("code\n1\n2\n", &["-h", "--header"], "^[0-9]$");
    all("\"1.\n\"2.\n", &["-q", "--quote"], r#""^\"[0-9]\\.$""#);
    all("a_b\n_cd\n", &["-u", "-_", "--underscore"], "^[a-z_]{3}$");
    all("a.b\n.cd\n", &["-d", "-.", "--dot", "--period"], "^[a-z.]{3}$");
    all("a-b\n-cd\n", &["-m", "--minus", "--hyphen", "--dash"], "^[a-z-]{3}$");
    check(CODES, &["--java", "--perl", "-vlf", "-flf"], r"^[A-Z]{2}-\d{2}$");
    for flag in ["-v", "--version"] {
        crosscheck(&Project::empty(), &["rexpy", flag]).exits(0).says(env!("CARGO_PKG_VERSION"));
    }
    crosscheck(&Project::empty(), &["rexpy", "-?"]).exits(0).says("Usage: cargo crosscheck rexpy");
}

#[test]
fn it_reads_standard_input_and_writes_a_file() {
    let project = Project::empty();
    let input = File::open(project.write("in.txt", CODES).path("in.txt")).unwrap();
    let run = Run::of(prepare(&project, &["rexpy", "-", "out.txt", "-V"]).stdin(input)).exits(0);
    assert_eq!((&*run.stdout, &*run.stderr), ("", "examples: 4, distinct: 3, patterns: 1\n"));
    assert_eq!(project.read("out.txt"), "^[A-Z]{2}-[0-9]{2}$\n");
}

#[test]
fn the_way_a_file_was_saved_does_not_matter() {
    let utf16: Vec<u8> = "\u{feff}1°\r\n2°\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    for input in ["\u{feff}1°\n2°".as_bytes(), "\n1°\r\n2°\r\n\r\n".as_bytes(), b"1\xb0\r2\xb0\r", &utf16]
    {
        check(input, &[], "^[0-9]°$");
    }
}

#[test]
fn coverage_gives_counts_and_an_example_for_each_pattern() {
    let expected = r#" matches distinct      new  pattern              example
       4        3        4  ^[A-Z]{2}-[0-9]{2}$  "CD-34"
       1        1        1  ^n/a$                "n/a""#;
    check(format!("{CODES}n/a\n"), &["--coverage"], expected);
}

#[test]
fn bad_input_leaves_files_as_they_were() {
    let project = Project::empty();
    project.write("in.txt", CODES).write("out.txt", "old").write("bad.txt", b"ok\n\xff\n");
    crosscheck(&project, &["rexpy", "absent.txt", "out.txt"]).exits(2).says("cannot read absent.txt");
    crosscheck(&project, &["rexpy", "bad.txt", "out.txt", "--encoding", "utf-8"]).exits(2).says("line 2");
    crosscheck(&project, &["rexpy", "in.txt", "./in.txt"]).exits(2).says("in.txt is the input");
    assert_eq!((project.read("in.txt"), project.read("out.txt")), (CODES.into(), "old".into()));
}

/// Examples, then a line that must not match.
const FAMILIES: [(&[&str], &str); 8] = [
    (&["AB-12", "CD-34", "EF-56"], "AB-1x"),
    (&["[a]*(1)+{X}?|^$\\", "[b]*(2)+{Y}?|^$\\"], "a1X"),
    (&["Zoë Åberg", "Jiří García", "Ömer Weiß", "Ian Roy"], "Zoë 4berg"),
    (&["12年3月", "24年10月", "हिन्दी٣", "cafe\u{301}7"], "12年!月"),
    (&["a@b/c\t#1 &&", "d@e/f\t#2 &&", "g@h/i\t#3 &&"], "a@b/c #1 &&"),
    (&["1]2", "3[4", "5\\6", "7^8", "9-0", "1&2", "3~4"], "1a2"),
    (&["1^2", "3-4"], "1_2"),
    (&["1.0.2-rc.1", "2.3.4", "5.6.7", "-8.9.0-beta.2", "", "0f3a", "9b1c"], "1.0.2-"),
];

/// Runs `engine DIR…`, which for each folder prints the lines of `lines` that match one of `patterns`.
fn check_engine(dialects: &[&str], engine: &[&str]) {
    let project = Project::empty();
    project.write("Match.java", JAVA);
    let (mut folders, mut expected) = (Vec::new(), String::new());
    for (dialect, group) in dialects.iter().flat_map(|dialect| [(dialect, "--fixed"), (dialect, "--group")]) {
        for (examples, stranger) in FAMILIES {
            let folder = folders.len().to_string();
            let examples = examples.join("\n") + "\n";
            project
                .write("in.txt", &examples)
                .write(&format!("{folder}/lines"), format!("{examples}{stranger}\n"));
            crosscheck(&project, &["rexpy", dialect, group, "in.txt", &format!("{folder}/patterns")])
                .exits(0);
            expected += &examples;
            folders.push(folder);
        }
    }
    let run = Run::of(project.command(engine[0]).args(&engine[1..]).args(folders).env("LC_ALL", "C.UTF-8"));
    assert_eq!((&*run.stdout, &*run.stderr), (&*expected, ""));
}

const JAVA: &str = "import java.nio.file.*;
class Match {
    public static void main(String[] folders) throws Exception {
        for (String folder : folders) {
            var patterns = Files.readAllLines(Path.of(folder, \"patterns\"));
            for (String line : Files.readAllLines(Path.of(folder, \"lines\")))
                if (patterns.stream().anyMatch(line::matches)) System.out.println(line);
        }
    }
}";

#[needs(command = "grep")]
#[test]
fn grep_reads_the_portable_and_posix_dialects() {
    check_engine(
        &["--grep", "--posix"],
        &["sh", "-c", "for d; do grep -E -f $d/patterns $d/lines; done", "sh"],
    );
}

#[needs(command = "perl")]
#[test]
fn perl_reads_its_dialect_and_the_portable_one() {
    let script = r#"for $d (@ARGV) { open P, "$d/patterns"; chomp(@p = <P>); open L, "$d/lines";
        for $line (<L>) { print $line if grep { $line =~ /$_/ } @p } }"#;
    check_engine(&["--perl", "--portable"], &["perl", "-CSD", "-e", script]);
}

#[needs(command = "javac")]
#[test]
fn java_reads_its_dialect_and_the_portable_one() {
    check_engine(&["--java", "--portable"], &["java", "Match.java"]);
}

#[needs(command = "python3")]
#[test]
fn python_reads_the_portable_dialect() {
    let script = "import re, sys
for d in sys.argv[1:]:
    patterns: list[str] = open(d + '/patterns').read().splitlines()
    sys.stdout.writelines(l for l in open(d + '/lines') if any(re.match(p, l) for p in patterns))";
    check_engine(&["--portable"], &["python3", "-c", script]);
}

#[needs(command = "node")]
#[test]
fn javascript_reads_the_portable_dialect() {
    let script = r"/** @type {(path: string) => string[]} */
        const read = path => require('fs').readFileSync(path, 'utf8').split('\n').slice(0, -1);
        for (const d of process.argv.slice(1))
            for (const line of read(d + '/lines'))
                if (read(d + '/patterns').some(p => new RegExp(p, 'u').test(line))) console.log(line);";
    check_engine(&["--portable"], &["node", "-e", script]);
}
