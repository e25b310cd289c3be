//! Notices any change to the guard itself.

use std::collections::BTreeSet;
use std::fs;

use sha2::{Digest, Sha256};

use crate::folder::{files_in, guard};

#[test]
fn the_guard_is_unedited() {
    let line_of = |name: String| {
        let digest = Sha256::digest(fs::read(guard().join(&name)).expect(&name));
        format!("{}  {name}", digest.iter().map(|byte| format!("{byte:02x}")).collect::<String>())
    };
    let files = files_in(&guard()).into_iter().filter(|name| name != "SHA256SUMS");
    let actual: BTreeSet<String> = files.map(line_of).collect();
    let list = fs::read_to_string(guard().join("SHA256SUMS")).expect("SHA256SUMS");
    let expected: BTreeSet<String> = list.lines().map(str::to_owned).collect();
    let changed: BTreeSet<&str> = actual.symmetric_difference(&expected).map(|line| &line[66..]).collect();
    assert!(
        changed.is_empty(),
        "testing/release-1 is never edited, but these files were changed, added or removed: {changed:#?}\n\
         Restore them, and mend the product instead."
    );
}
