use test_support::Project;

use crate::crosscheck;

fn package(project: &Project, folder: &str, name: &str, rest: &str) {
    project.write(
        &format!("{folder}/Cargo.toml"),
        format!("[package]\nname = '{name}'\nedition = '2024'\n{rest}"),
    );
    project.write(&format!("{folder}/src/lib.rs"), "");
}

fn declare(project: &Project, references: &str, command: &str) {
    project
        .write("crosscheck.toml", format!("[[oracle]]\nreferences = '{references}'\ncommand = '{command}'"));
}

const COPY: &str = r#"cp value.txt "$CROSSCHECK_REFERENCE_DIR/other/value.txt""#;

#[test]
fn an_oracle_runs_beside_its_settings_and_its_changes_are_listed() {
    let project = Project::empty();
    package(&project, ".", "solver", "[workspace]");
    crosscheck(&project, &["oracles"]).exits(2).says("there are no oracles");
    declare(&project, "other/**", COPY);
    project.write("value.txt", "1");
    crosscheck(&project, &["oracles"]).exits(0).says("created refdata/other/value.txt");
    crosscheck(&project, &["oracles"]).exits(0).says("1 file unchanged");
    project.write("value.txt", "2").write("refdata/other/old.txt", "");
    let run = test_support::Run::of(crate::prepare(&project, &["oracles"]).current_dir(project.path("src")));
    run.exits(0).says("updated refdata/other/value.txt").says("not written refdata/other/old.txt");
    assert_eq!(project.read("refdata/other/value.txt"), "2");
}

#[test]
fn an_oracle_that_fails_or_writes_nothing_is_status_1() {
    let project = Project::empty();
    package(&project, ".", "solver", "[workspace]");
    declare(&project, "other/**", "exit 3");
    crosscheck(&project, &["oracles"]).exits(1).says("the oracle `exit 3` failed (exit status: 3)");
    declare(&project, "misspelt/**", COPY);
    project.write("value.txt", "1");
    crosscheck(&project, &["oracles"]).exits(1).says("wrote no file that matches `misspelt/**` in refdata");
    declare(&project, "other/**", "true");
    crosscheck(&project, &["oracles"]).exits(1).says("left all its files as they were");
}

#[test]
fn shared_settings_write_only_for_the_package_that_is_meant() {
    let project = Project::empty();
    project.write("Cargo.toml", "[workspace]\nmembers = ['a', 'b']\nresolver = '3'").write("value.txt", "1");
    ["a", "b"].iter().for_each(|name| package(&project, name, name, ""));
    declare(&project, "other/**", COPY);
    crosscheck(&project, &["oracles"]).exits(2).says("name the one to write for with --package");
    crosscheck(&project, &["oracles", "-p", "b"]).exits(0).says("created b/refdata/other/value.txt");
    crosscheck(&project, &["oracles"]).exits(0).says("1 file unchanged");
    assert!(!project.path("a/refdata").exists());
}
