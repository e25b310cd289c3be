//! `--margins`.

use test_support::{Run, Suite};

fn suite() -> Suite {
    let suite = Suite::named("margins").configured("[targets.a]\n[targets.b]");
    suite
        .write("refdata/x.txt", "x = 1\n")
        .write("refdata/x.json", "[1, 2]")
        .write("refdata/x.csv", "x\n1.0\n");
    suite.write("refdata/array.txt", "1").write("actual.csv", "x\n1.4\n");
    suite
}

/// The rows of the report, with single spaces, and each line of the suite as the word in its comment.
fn rows(suite: &Suite, run: &Run) -> Vec<String> {
    let source = suite.read("tests/margins.rs");
    let word = |word: &str| match word.strip_prefix("tests/margins.rs:") {
        Some(line) => format!(
            "<{}>",
            source.lines().nth(line.parse::<usize>().unwrap() - 1).unwrap().rsplit("// ").next().unwrap()
        ),
        None => word.to_owned(),
    };
    let (_, table) = run.stdout.split_once("worst first:\n").unwrap_or_else(|| panic!("{run}"));
    let lines = table.lines().skip(1).take_while(|line| line.contains("tests/margins.rs:"));
    lines.map(|line| Vec::from_iter(line.split_whitespace().map(word)).join(" ")).collect()
}

#[test]
fn every_comparison_with_a_tolerance_is_listed_worst_first() {
    let suite = suite();
    assert_eq!(
        rows(&suite, &suite.run(&["--margins", "--skip", "seeded"]).exits(101)),
        [
            "200% fails <failing> abs 1.0, rel 0.0 abs 8.0, rel 0.0 failing",
            "75% tight <tight> abs 1.0, rel 0.0 abs 3.0, rel 0.0 arrays::0.75",
            "70% tight <targets> abs 1.0, rel 0.0 abs 3.0, rel 0.0 consistent@b",
            "60% tight <array> abs 1.0, rel 0.0 abs 3.0, rel 0.0 references",
            "40% <file> abs 1.0, rel 0.0 abs 2.0, rel 0.0 references",
            "30% <table> abs 1.0, rel 0.0 abs 2.0, rel 0.0 references",
            "20% <json> abs 1.0, rel 0.0 abs 0.8, rel 0.0 references",
            "20% <thread> abs 0.0, rel 0.1 abs 0.0, rel 0.08 arrays::0.25",
            "10% <text> abs 1.0, rel 0.0 abs 0.4, rel 0.0 references",
            "10% <ulps> 10 ulps 4 ulps arrays::0.25",
            "1.0e-4% wide <wide> abs 1e-7, rel 1e-7 abs 4e-13, rel 4e-13 arrays::0.25",
        ]
    );
}

#[test]
fn the_worst_salt_is_named_and_repeats_its_share() {
    let suite = suite();
    let row = |flags: &[&str]| {
        rows(&suite, &suite.run(&[&["seeded", "--margins"], flags].concat()).exits(0)).concat()
    };
    let share = |row: String| row.split_once('%').unwrap().0.parse::<f64>().unwrap();
    let worst = row(&["--salts", "10"]);
    let salt = worst.rsplit_once("seeded --salt ").unwrap().1;
    let each = (1..=10).map(|salt| share(row(&["--salt", &salt.to_string()])));
    assert_eq!([share(row(&["--salt", salt])), each.fold(0.0, f64::max)], [share(worst); 2]);
}

#[test]
fn it_is_said_if_there_is_nothing_to_list_and_nothing_is_said_unasked() {
    suite().run(&["known", "--margins"]).exits(0).says("--margins saw no comparison with a tolerance");
    suite().run(&["arrays"]).exits(0).never_says("tolerance");
}
