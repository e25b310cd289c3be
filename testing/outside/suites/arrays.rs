#[macro_use]
extern crate crosscheck;

use crosscheck::prelude::*;

crosscheck::main!();

fn setting<T: std::str::FromStr>(name: &str, default: T) -> T {
    std::env::var(name).ok().and_then(|text| text.parse().ok()).unwrap_or(default)
}

#[test]
fn matrix(refs: Refs) {
    let mut matrix = [[1.0, 2.0, 3.0], [4.0, 5.0, 6.0]];
    matrix[0][0] += 1e-9 * setting("ERROR", 0.0);
    matrix[1][2] += setting("ERROR", 0.0);
    let refs = refs.location(setting("FOLDER", "refdata".to_owned())).kind("array");
    refs.tolerance(1e-3, 0.0).assert_array(matrix, setting("NAME", "m.npy".to_owned()));
}

#[test]
#[ignore]
fn large(refs: Refs) {
    let mut matrix = vec![vec![1.0f32; 1000]; 300];
    matrix[299][999] += setting("ERROR", 0.0);
    matrix[0][0] /= 1.0 - setting("ERROR", 0.0);
    refs.assert_array(matrix, "large.npy");
}

#[test]
#[ignore]
fn ragged(refs: Refs) {
    refs.assert_array([vec![1], vec![]], "ragged.npy");
}

#[test]
#[ignore]
fn tree(refs: Refs, tmp_dir: TmpDir) {
    std::fs::write(tmp_dir.join("new.txt"), "new").unwrap();
    refs.assert_dir(&*tmp_dir, "scipy");
}

#[test]
#[ignore]
fn input(refs: Refs) {
    let array = refs.read_array::<u8>(setting("NAME", "m.npy".to_owned()));
    println!("{:?} {:?}", array.shape(), array.elements());
}
