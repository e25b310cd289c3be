//! Each example passes as it comes, and does what its README says.

use test_support::{Project, Run, checkout};

use crate::crosscheck;

fn copied(name: &str) -> (Project, Run) {
    let project = Project::empty();
    crosscheck(&project, &["examples", name, ".", "--path", checkout().to_str().unwrap()]).exits(0);
    let run = project.pin_versions().cargo(&["test"]).exits(0).never_says("warning");
    (project, run)
}

#[test]
fn references() {
    let (project, run) = copied("references");
    assert_eq!(run.passed(), ["json", "text::EUR", "text::GBP"]);
    project.write("src/lib.rs", project.read("src/lib.rs").replace("20.0", "10.0"));
    assert_eq!(project.cargo(&["test"]).failed().len(), 3);
    crosscheck(&project, &["run", "--write"]).exits(0);
    assert!(project.read("refdata/invoice-EUR.txt").contains("13.75 EUR"));
}

#[test]
fn constraints() {
    let (project, run) = copied("constraints");
    assert_eq!(run.passed().len(), 3);
    crosscheck(&project, &["verify", "data/faulty.csv", "refdata/orders.tdda"]).exits(1).says("lost");
    assert_eq!(
        crosscheck(&project, &["discover", "data/monday.csv"]).stdout,
        project.read("refdata/orders.tdda")
    );
}

#[test]
fn rexpy() {
    assert_eq!(copied("rexpy").1.passed(), ["the_codes_have_two_shapes"]);
}

#[test]
fn gentest() {
    let (project, run) = copied("gentest");
    assert_eq!(run.passed(), ["exit_status", "file_tally_csv", "stderr", "stdout"]);
    project.write("tally.sh", project.read("tally.sh").replace("'paid", "'paid\\npaid"));
    assert_eq!(project.cargo(&["test"]).failed(), ["file_tally_csv"]);
}

#[test]
fn estimators() {
    let (project, run) = copied("estimators");
    assert!(run.passed().len() > 50, "{run}");
    let first = project
        .read("tests/estimators.rs")
        .replace("targets.iter().sum::<f64>() / targets.len() as f64", "targets[0]");
    project
        .write("tests/estimators.rs", first)
        .cargo(&["test", "same_for_row_order"])
        .exits(101)
        .says("breaks a property");
}

#[test]
fn all_are_copied_without_a_name_and_nothing_is_overwritten() {
    let project = Project::empty();
    crosscheck(&project, &["examples", "refernces"]).exits(2).says("no example named `refernces`");
    project.write("here/rexpy/codes.txt", "mine");
    crosscheck(&project, &["examples", "here"]).exits(2).says("here/rexpy/codes.txt exists");
    assert!(!project.path("here/references").exists());
    crosscheck(&project, &["examples"]).exits(0);
    assert!(
        project.read("crosscheck-examples/estimators/Cargo.toml").contains("crosscheck-scenarios = \"0.1\"")
    );
}
