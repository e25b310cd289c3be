//! Reads the results out of what the default harness prints, for test binaries and doc tests.

#![allow(missing_docs, reason = "not a public interface")]

use std::collections::HashMap;
use std::time::Duration;

/// The result of a test under another harness or runner.
pub struct Plain {
    pub name: String,
    pub ending: Ending,
    pub output: String,
    pub duration: Duration,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Ending {
    Passed,
    Failed,
    /// With the reason, which may be empty.
    Ignored(String),
}

impl Plain {
    pub fn new(name: String, ending: Ending) -> Plain {
        Plain { name, ending, output: String::new(), duration: Duration::ZERO }
    }
}

/// Is fed the lines of one target, without colour.
#[derive(Default)]
pub struct Reader {
    tests: Vec<Plain>,
    /// Doc tests may come in several blocks.
    block: Option<Block>,
}

/// From "running N tests" to "test result".
#[derive(Default)]
struct Block {
    announced: usize,
    tests: Vec<Plain>,
    /// A test whose own printing came between its name and its verdict.
    waiting: Option<String>,
    /// Past the verdicts, among the tests' output, where any line may stand.
    in_report: bool,
    output_of: Option<usize>,
    places: HashMap<String, usize>,
}

impl Reader {
    /// Takes in the next line.
    pub fn read(&mut self, line: &str) {
        let Some(block) = &mut self.block else {
            let count =
                line.strip_prefix("running ").and_then(|rest| rest.split_once(" test")?.0.parse().ok());
            self.block = count.map(|announced| Block { announced, ..Block::default() });
            return;
        };
        match closing_counts(line).filter(|counts| counts.iter().sum::<usize>() == block.announced) {
            Some(counts) => {
                block.make_up(counts, self.tests.len());
                self.tests.append(&mut block.tests);
                self.block = None;
            }
            None => block.read(line),
        }
    }

    /// The tests, and whether a block was cut short.
    pub fn finish(mut self) -> (Vec<Plain>, bool) {
        let unfinished = self.block.is_some();
        self.tests.extend(self.block.into_iter().flat_map(|block| block.tests));
        (self.tests, unfinished)
    }
}

impl Block {
    fn read(&mut self, line: &str) {
        if line == "failures:" || line == "successes:" {
            (self.in_report, self.output_of) = (true, None);
        } else if self.in_report {
            let heading = line.strip_prefix("---- ").and_then(|rest| rest.strip_suffix(" stdout ----"));
            if let Some(place) = heading.and_then(|name| self.places.get(name)) {
                self.output_of = Some(*place);
            } else if let Some(place) = self.output_of {
                self.tests[place].output.extend([line, "\n"]);
            }
        } else if let Some((name, rest)) =
            line.strip_prefix("test ").and_then(|rest| rest.split_once(" ... "))
        {
            let modes = [" - should panic", " - compile fail", " - compile"];
            self.waiting =
                Some(modes.iter().find_map(|mode| name.strip_suffix(mode)).unwrap_or(name).to_owned());
            self.end(rest);
        } else {
            self.end(line);
        }
    }

    fn end(&mut self, word: &str) {
        let ending = match word.split_once(", ").unwrap_or((word, "")) {
            ("ok", "") => Ending::Passed,
            ("FAILED", "") => Ending::Failed,
            ("ignored", reason) => Ending::Ignored(reason.to_owned()),
            _ => return,
        };
        if let Some(name) = self.waiting.take() {
            self.places.insert(name.clone(), self.tests.len());
            self.tests.push(Plain::new(name, ending));
        }
    }

    /// Tests that print uncaptured can garble their lines. The closing line still counts them.
    fn make_up(&mut self, [passed, failed, ignored]: [usize; 3], earlier: usize) {
        for (count, ending) in
            [(passed, Ending::Passed), (failed, Ending::Failed), (ignored, Ending::Ignored(String::new()))]
        {
            let alike =
                |test: &&Plain| std::mem::discriminant(&test.ending) == std::mem::discriminant(&ending);
            for _ in self.tests.iter().filter(alike).count()..count {
                self.tests.push(Plain::new(
                    format!("(unnamed test {})", earlier + self.tests.len() + 1),
                    ending.clone(),
                ));
            }
        }
    }
}

/// How many passed, failed and were ignored.
fn closing_counts(line: &str) -> Option<[usize; 3]> {
    let words: Vec<&str> = line.strip_prefix("test result: ")?.split(' ').collect();
    let count = |label: &str| words.windows(2).find(|pair| pair[1] == label)?[0].parse().ok();
    Some([count("passed;")?, count("failed;")?, count("ignored;")?])
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn read(text: &str) -> (Vec<Plain>, bool) {
        let mut reader = Reader::default();
        text.lines().for_each(|line| reader.read(line));
        reader.finish()
    }

    fn endings(text: &str) -> Vec<(String, Ending)> {
        read(text).0.into_iter().map(|test| (test.name, test.ending)).collect()
    }

    #[test]
    fn a_failure_keeps_its_output_even_if_that_looks_like_results() {
        let inner =
            "running 1 test\ntest inner ... ok\ntest result: ok. 1 passed; 0 failed; 0 ignored; 0 measured\n";
        let text = format!(
            "running 2 tests\ntest a - should panic ... FAILED\ntest b ... ignored, too slow, sadly\n\nfailures:\n\n\
             ---- a stdout ----\n{inner}failures:\n    a\n\ntest result: FAILED. 0 passed; 1 failed; 1 ignored; 0 measured\n"
        );
        assert_eq!(
            endings(&text),
            [("a".into(), Ending::Failed), ("b".into(), Ending::Ignored("too slow, sadly".into()))]
        );
        assert_eq!(read(&text).0[0].output, inner);
    }

    #[test]
    fn a_binary_that_dies_is_unfinished() {
        let (tests, unfinished) = read("running 2 tests\ntest a ... ok\n");
        assert_eq!((tests.len(), unfinished), (1, true));
    }

    proptest! {
        #![proptest_config(test_support::seeded(200))]

        #[test]
        fn uncaptured_printing_never_changes_the_counts(tests in prop::collection::vec((any::<bool>(), "[a-c \n]{0,4}", "[a-c \n]{0,4}"), 0..6)) {
            let failed = tests.iter().filter(|test| !test.0).count();
            let mut text = format!("running {} tests\n", tests.len());
            for (index, (passes, before, between)) in tests.iter().enumerate() {
                text += &format!("{before}test t{index} ... {between}{}\n", if *passes { "ok" } else { "FAILED" });
            }
            text += &format!("test result: x. {} passed; {failed} failed; 0 ignored; 0 measured\n", tests.len() - failed);
            let found = endings(&text);
            prop_assert_eq!(found.len(), tests.len());
            prop_assert_eq!(found.iter().filter(|test| test.1 == Ending::Failed).count(), failed);
        }
    }
}
