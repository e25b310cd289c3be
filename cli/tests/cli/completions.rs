//! Completion scripts, of which those for bash and fish are tried in their shells.

use test_support::{Project, Run, needs};

use crate::crosscheck;

#[test]
fn each_shell_gets_the_flags_of_the_harness() {
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        crosscheck(&Project::empty(), &["completions", shell]).exits(0).says("last-failed");
    }
}

#[needs(command = "bash")]
#[test]
fn bash_completes_our_words_and_leaves_the_rest_to_cargo() {
    let project = Project::empty();
    project.write("script", crosscheck(&project, &["completions", "bash"]).stdout);
    let complete = |function: &str, words: &str| {
        let script = format!(
            "_cargo() {{ COMPREPLY=(from-cargo); }}; source ./script; COMP_WORDS=({words}); \
             COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1)); {function}; echo \"${{COMPREPLY[*]}}\""
        );
        Run::of(project.command("bash").args(["-c", &script])).exits(0).stdout
    };
    assert_eq!(complete("_cargo_with_crosscheck", "cargo crosscheck ini"), "init\n");
    assert_eq!(complete("_cargo_with_crosscheck", "cargo crosscheck run --sal"), "--salt --salts\n");
    assert_eq!(complete("_cargo_with_crosscheck", "cargo bui"), "from-cargo\n");
    assert_eq!(complete("_cargo_crosscheck", "cargo-crosscheck init --dr"), "--dry-run\n");
}

#[needs(command = "fish")]
#[test]
fn fish_reads_the_whole_script() {
    let project = Project::empty();
    project.write("script", crosscheck(&project, &["completions", "fish"]).stdout);
    let script = "source ./script; complete -C 'cargo crosscheck run --sal'";
    let run = Run::of(project.command("fish").args(["--no-config", "-c", script])).exits(0).says("--salts\t");
    assert_eq!(run.stderr, "");
}
