//! `diff`.

use test_support::{Project, Run};

use crate::crosscheck;

const OLD: &str = "day,shop,sum\n1,a,5.0\n1,b,6.0\n2,a,7.0\n";

/// Compares `new` with `OLD`.
fn diff(new: &str, flags: &str) -> Run {
    let project = Project::empty();
    project.write("new", new).write("old.csv", OLD);
    crosscheck(
        &project,
        &Vec::from_iter(["diff", "new", "old.csv"].into_iter().chain(flags.split_whitespace())),
    )
}

#[test]
fn each_option_excuses_only_its_own_difference() {
    diff(OLD, "").exits(0).says("the tables agree");
    for (new, flags, message) in [
        (OLD.replace("6.0", "6.004"), "--precision 2", "6.004 (expected 6.0)"),
        (OLD.replace("6.0", "6.004"), "--tolerance 0 0.001", "1 cell differs: 1 in sum"),
        (OLD.replace("6.0", "9.0"), "--no-check-data sum", "1 in sum"),
        (OLD.replace("6.0", "9.0"), "--check-data day shop", "1 in sum"),
        (OLD.replace(".0", ""), "--no-check-types", "retyped columns: sum"),
        (OLD.replace('\n', ",x\n"), "--no-check-extra-cols", "extra columns: x"),
        ("shop,day,sum\na,1,5.0\nb,1,6.0\na,2,7.0\n".into(), "--no-check-order", "moved columns"),
        ("day,shop,sum\n2,a,7.0\n1,b,6.0\n1,a,5.0\n".into(), "--sort-by day shop", "differ"),
    ] {
        diff(&new, "").exits(1).says(message);
        diff(&new, flags).exits(0);
        diff(&new.replace('b', "c"), flags).exits(1);
    }
    diff(&format!("ERROR\n{OLD}"), "").exits(1).says("the lines above the header differ: \"ERROR\"");
}

#[test]
fn a_key_pairs_rows_in_any_order() {
    let lines = r#"{"day": 2, "shop": "a", "sum": 7.0}
        {"day": 1, "shop": "b", "sum": 6.0}
        {"day": 1, "shop": "a", "sum": 5.0}"#;
    diff(lines, "--key day shop").exits(0);
    diff(lines, "--key day").exits(0);
    diff(lines, "--key day,shop --dps 2 -N").exits(0);
    diff(&lines.replace("6.0", "6.5"), "--key day shop")
        .exits(1)
        .says("6.5 (expected 6.0)")
        .never_says("removed");
    // However alike the rest of it is, a row with another key is another row.
    for flags in
        ["--key day shop", "--key day shop --no-check-data day shop", "--key day shop --tolerance 9 0"]
    {
        diff(&OLD.replace("2,a", "3,a"), flags)
            .exits(1)
            .says("1 row inserted, 1 row removed")
            .never_says("differs");
    }
}

#[test]
fn what_cannot_be_compared_has_status_2() {
    diff(OLD, "--key dya").exits(2).says("old.csv has no field \"dya\"");
    diff(OLD, "--tolerance NaN 0").exits(2).says("finite and not negative");
    diff("day,shop,sum\n1,a\n", "").exits(2).says("new, line 2: this row has 2 cells");
}
