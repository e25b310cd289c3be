//! Files that NumPy writes, and ours as NumPy reads them. `NUMPY_PYTHON` names a Python that has it.

use std::fs;

use test_support::{Run, Suite, needs};

fn after_python(task: &str, suite: Suite) -> Suite {
    suite.write("refdata/script.py", include_str!("numpy_files.py"));
    let mut python = suite.command(std::env::var("NUMPY_PYTHON").expect("NUMPY_PYTHON is set"));
    Run::of(python.args(["script.py", task]).current_dir(suite.path("refdata"))).exits(0);
    suite
}

#[needs(env = "NUMPY_PYTHON")]
#[test]
fn every_dtype_order_and_version_is_read() {
    let suite = after_python("write", super::with_features("numpy"));
    let run = suite.run(&["--skip", "ours"]).exits(101).says("pickled Python objects");
    assert_eq!((run.failed(), run.passed().len()), (vec!["pickled"], 16 * 2 * 2 * 3 + 4 + 1), "{run}");
}

#[needs(env = "NUMPY_PYTHON")]
#[test]
fn numpy_reads_what_is_written() {
    let suite = super::with_features("numpy");
    suite.run(&["ours", "--write-all"]).exits(0);
    after_python("read", suite);
}

#[needs(env = "NUMPY_PYTHON")]
#[test]
fn a_damaged_archive_is_refused_and_kept() {
    let suite = after_python("write", super::with_features("numpy"));
    let path = suite.path("refdata/stored.npz");
    let whole = fs::read(&path).unwrap();
    let mut changed = whole.clone();
    changed[200] ^= 1;
    for content in [changed, whole[..whole.len() - 5].to_vec(), whole[..300].to_vec()] {
        fs::write(&path, &content).unwrap();
        suite
            .run(&["members::stored::f", "--write-all"])
            .exits(101)
            .says("the archive is damaged or cut short");
        assert_eq!(fs::read(&path).unwrap(), content);
    }
    fs::copy(suite.path("refdata/deflated.npz"), &path).unwrap();
    suite
        .run(&["members::stored::f"])
        .says("it holds no array `stored__f`, only `deflated__f`, `deflated__i`");
}
