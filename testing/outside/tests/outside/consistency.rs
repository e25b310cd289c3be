//! Values that targets hand over: who fails, and what is said of those that were not compared.

use test_support::{Run, Suite};

const TARGETS: &str = "[targets.a]\n[targets.b]\n[targets.c]\n";
const C_IS_KNOWN: &str =
    "[[expect]]\nbinary = 'consistency'\ncases = '*@c'\noutcome = 'fail'\nreason = 'known'";

fn suite(config: &str, handed: [&str; 3]) -> Suite {
    let suite = Suite::named("consistency").configured(&format!("{TARGETS}{config}"));
    suite.write("a", handed[0]).write("b", handed[1]).write("c", handed[2]);
    suite
}

fn failed(run: &Run) -> String {
    run.failed().concat().replace("hands@", "")
}

#[test]
fn those_that_fewer_agree_with_fail() {
    for (handed, out_of_line) in [
        (["x 1", "x 1", "x 1.05"], ""),
        (["x 1", "x 2", "x 1"], "b"),
        (["x 1", "x 2", "x 3"], "abc"),
        // The tolerance scales with the larger of each pair, whichever target has it.
        (["x 9.05 10", "x 10 9.05", "x 10 10"], ""),
        (["x 1\nx 1", "x 1", "x 1"], "a"),
        // One that stopped early is not held against the others.
        (["x 1\npanic", "x 1\nx 2", "x 1\nx 2"], "a"),
        // One that handed over nothing sides with neither.
        (["x 1", "x 2", ""], "ab"),
        (["x 1", "x 2", "y 1"], "ab"),
    ] {
        assert_eq!(failed(&suite("", handed).run(&[])), out_of_line, "{handed:?}");
    }
    assert_eq!(suite(C_IS_KNOWN, ["x 1", "", "x 2"]).run(&[]).exits(0).ignored(), ["hands@c"]);
}

#[test]
fn what_was_not_compared_is_named() {
    let run = suite("", ["x 1\ny 1", "x 1", ""]).run(&[]).exits(0);
    run.says("the target `b` handed over no value where others did, so it was not compared: `y` in `hands`\n")
        .says("the target `c` handed over no value where others did, so it was not compared: `x` in `hands`, `y` in")
        .never_says("the target `a`");
    suite("", ["x 1", "", ""]).run(&[]).exits(0).says("the target `b` handed").says("the target `c` handed");
    suite("", ["x 1", "x 1", "panic"]).run(&[]).exits(101).never_says("handed over");
    suite("", ["", "", ""]).run(&[]).exits(0).never_says("handed over");

    const ALONE: &str = "1 case handed over values that no second target was compared with: `hands`";
    let suite = suite("", ["x 1"; 3]);
    suite.run(&[]).exits(0).never_says("handed over");
    suite.run(&["--targets=a"]).exits(0).says(ALONE);
    suite.write("crosscheck.toml", "").write("independent", "x 1");
    suite.run(&[]).exits(0).says(ALONE);
}

#[test]
fn under_nextest_each_target_is_compared_with_those_before_it() {
    let statuses = |config: &str, handed, order: [&str; 2]| {
        let suite = suite(config, handed);
        order.map(|id| {
            let variables =
                [("NEXTEST", "1"), ("NEXTEST_RUN_ID", "one"), ("NEXTEST_EXECUTION_MODE", "process-per-test")];
            Run::of(suite.prepare(&["--exact", id]).envs(variables)).status.unwrap()
        })
    };
    assert_eq!(statuses("", ["x 1", "x 1", ""], ["hands@a", "hands@b"]), [0, 0]);
    assert_eq!(statuses("", ["x 1", "x 2", ""], ["hands@a", "hands@b"]), [0, 101]);
    assert_eq!(statuses(C_IS_KNOWN, ["x 1", "", "x 2"], ["hands@c", "hands@a"])[1], 0);
}
