//! References that are arrays, and those of oracles.

use std::fs;

use test_support::{Run, Suite};

const ORACLE: &str = "[[oracle]]\nreferences = 'scipy/**'\ncommand = 'python3 values.py'";

fn suite() -> Suite {
    Suite::named("arrays")
}

fn run(suite: &Suite, variables: &[(&str, &str)], flags: &[&str]) -> Run {
    Run::of(suite.prepare(flags).envs(variables.iter().copied()))
}

#[test]
fn a_reference_is_rewritten_only_if_it_is_out_of_tolerance() {
    let suite = suite();
    suite.run(&[]).exits(101).says("the reference refdata/m.npy is missing");
    suite.run(&["-W"]).exits(0);
    let content = || fs::read(suite.path("refdata/m.npy")).unwrap();
    let first = content();
    run(&suite, &[("ERROR", "1e-4")], &["-W"]).exits(0).says("no reference was written");
    assert_eq!(content(), first);
    run(&suite, &[("ERROR", "0.5")], &[]).exits(101).never_says("to compare: diff").says(
        "1 of 6 elements differs, in shape [2, 3]\n  worst at [1, 2]: 6.5, expected 6.0 (off by 5.00e-1, relative 8.33e-2)\n  \
         0 │ ...\n  1 │ ..#\n  . agrees   # differs by a tenth of the most or more\nnote: the tolerance is abs 0.001, rel 0.0\n",
    );
    run(&suite, &[("ERROR", "0.5")], &["-W"]).exits(0);
    suite.run(&[]).exits(101).says("6.0, expected 6.5");
}

#[test]
fn a_text_keeps_its_comments_and_the_numbers_within_tolerance() {
    let suite = suite();
    suite.write("refdata/m.txt", "# from a book\r\n1.000 2 3\r\n4 5 6 # last\r\n");
    run(&suite, &[("NAME", "m.txt"), ("ERROR", "0.5")], &["-W"]).exits(0);
    assert_eq!(suite.read("refdata/m.txt"), "# from a book\r\n1.000 2 3\r\n4 5 6.5 # last\r\n");
    suite.write("refdata/m.txt", "1 2\n3 4\n5 6\n");
    run(&suite, &[("NAME", "m.txt")], &[]).exits(101).says("the shape is [2, 3], expected [3, 2]");
    run(&suite, &[("NAME", "m.txt")], &["-W"]).exits(0);
    assert_eq!(suite.read("refdata/m.txt"), "# shape: (2, 3)\n1.0 2.0 3.0\n4.0 5.0 6.0\n");
}

#[test]
fn one_element_of_a_large_matrix_shows_in_a_small_picture() {
    let suite = suite();
    suite.run(&["large", "--ignored", "-W"]).exits(0);
    let dots = ".".repeat(62);
    run(&suite, &[("ERROR", "1")], &["large", "--ignored"])
        .says(&format!("    0 │ !{dots}\n   21 │ .{dots}\n"))
        .says(&format!("  294 │ {dots}#\n"))
        .says("(a sign is the worst of 21 × 16 elements)");
}

#[test]
fn what_cannot_be_stored_is_refused() {
    let suite = suite();
    suite
        .run(&["ragged", "--ignored", "-W"])
        .exits(101)
        .says("the array's rows differ in length (shape [2, _])");
    run(&suite, &[("NAME", "m.csv")], &["-W"]).exits(101).says("ends in `.npy`, `.txt` or `.npz/MEMBER`");
    run(&suite, &[("NAME", "m.npz/x")], &["-W"]).exits(101).says("A .npz file is only read");
    assert!(!suite.path("refdata").exists());
}

#[test]
fn an_input_is_read_without_loss() {
    let suite = suite();
    let read = |flags: &[&str]| run(&suite, &[("NAME", "x.txt")], &[&["input", "--ignored"], flags].concat());
    read(&["-W"]).exits(101).says("the array refdata/x.txt is missing");
    suite.write("refdata/x.txt", "1 2.0\n3 255");
    read(&["--show-output"]).exits(0).says("[2, 2] [1, 2, 3, 255]");
    for unfit in ["256", "-1", "0.5"] {
        suite.write("refdata/x.txt", format!("1 {unfit}"));
        read(&[]).exits(101).says(&format!("its element 1 is {unfit}, which `u8` cannot hold"));
    }
}

#[test]
fn nothing_replaces_or_creates_the_file_of_an_oracle() {
    const CONTENT: &str = "1 2 3\n4 5 7\n";
    let suite = suite().configured(ORACLE);
    suite.write("refdata/scipy/m.txt", CONTENT).write("review/.keep", "");
    let review = suite.path("review");
    let names = [
        &[("NAME", "scipy/m.txt")][..],
        &[("NAME", "./scipy//new.npy")],
        &[("FOLDER", "refdata/scipy"), ("NAME", "m.txt")],
    ];
    for name in names {
        let reviewed = [name, &[("CROSSCHECK_REVIEW_DIR", review.to_str().unwrap())]].concat();
        for (variables, flags) in
            [(name, &[][..]), (name, &["-W"]), (name, &["--write=array"]), (&reviewed, &[])]
        {
            let run =
                run(&suite, variables, flags).exits(101).says("comes from the oracle `python3 values.py`");
            run.never_says("to accept it").never_says("to create it").never_says("up for review");
        }
    }
    suite.run(&["tree", "--ignored", "-W"]).exits(101).says("comes from the oracle");
    assert_eq!(suite.read("refdata/scipy/m.txt"), CONTENT);
    assert_eq!(fs::read_dir(suite.path("refdata/scipy")).unwrap().count(), 1);
    run(&suite, &[("NAME", "scipy/m.txt"), ("ERROR", "1")], &["-W"]).exits(0);
    run(&suite, &[("NAME", "scipy-like.npy")], &["-W"]).exits(0).says("created refdata/scipy-like.npy");
}

#[test]
fn a_mistaken_oracle_is_refused_at_its_place() {
    for (config, message) in [
        (
            ORACLE.replace("scipy", "../scipy"),
            "crosscheck.toml:2:14: the pattern `../scipy/**` leaves the reference folder",
        ),
        (ORACLE.replace("'scipy/**'", "[]"), "`references` is empty"),
        (ORACLE.replace("command", "comand"), "did you mean `command`?"),
    ] {
        suite().configured(&config).run(&[]).exits(2).says(message);
    }
}
