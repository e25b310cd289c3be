//! What holds for every command.

use test_support::Project;

use crate::crosscheck;

#[test]
fn it_behaves_the_same_through_cargo_and_directly() {
    let project = Project::empty();
    let direct = crosscheck(&project, &["--help"]).exits(0).says("Usage: cargo crosscheck");
    assert_eq!(crosscheck(&project, &["crosscheck", "--help"]).exits(0).stdout, direct.stdout);
}

#[test]
fn bad_usage_has_status_2() {
    crosscheck(&Project::empty(), &["frobnicate"]).exits(2).says("frobnicate");
    crosscheck(&Project::empty(), &[]).exits(2).says("Usage:");
}

#[test]
fn the_help_of_each_command_shows_an_example() {
    let project = Project::empty();
    let help = crosscheck(&project, &["--help"]).stdout;
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let names = listed.take_while(|line| !line.is_empty()).filter_map(|line| line.split_whitespace().next());
    for name in names.filter(|name| *name != "help") {
        let help = crosscheck(&project, &[name, "--help"]).exits(0).stdout;
        let example = help.split_once("Example").map_or("", |(_, rest)| rest);
        assert!(example.contains(&format!("cargo crosscheck {name}")), "no example in\n{help}");
    }
}
