//! How tests get into a binary's list.

use test_support::Suite;

#[test]
fn a_binary_that_lost_its_registrations_fails() {
    for args in [&[][..], &["--list"]] {
        let run = Suite::named("unregistered").run(args).exits(2).never_says("0 tests");
        run.says("the linker dropped the registrations of this binary");
    }
}
