//! `--html`, as a browser shows it.

mod arrays;
mod browser;
mod causes;
mod png;

use test_support::{Project, Run, Suite, needs};

use self::browser::Browser;

const LISTED: &str = "#cases .name";

fn suite() -> Suite {
    let suite = Suite::named("html").configured("[targets.cpu]\n[targets.gpu]");
    suite.write("refdata/report.txt", "Report\nmean: 2.0 <u>\nend\n");
    suite.write("refdata/prices.csv", "fruit,price\napple,3\npear,5\n");
    suite.write("refdata/plot.svg", r#"<svg xmlns="http://www.w3.org/2000/svg" width="70" height="60"/>"#);
    suite
}

fn report() -> Browser {
    let suite = suite();
    suite.run(&["--html", "out/report.html"]).exits(101);
    Browser::open(&suite.path("out/report.html"))
}

#[needs(command = "chromium")]
#[test]
fn grids_search_and_filters_narrow_the_list() {
    let mut page = report();
    assert_eq!(page.texts("h1"), ["5 failed, 8 passed, 3 failed as expected"]);
    assert_eq!(page.texts("#estimators th"), ["", "Ridge", "Tree", "fits", "predicts"]);
    assert_eq!(page.texts("#estimators td"), ["✓ 4", "✕", "! 2", "!"]);
    assert_eq!(page.texts("#targets :is(th, td)"), ["", "cpu", "gpu", "fits", "✓ 3", "✕"]);
    assert!(page.texts("#slowest .name").contains(&"slow".to_owned()));

    page.click("#estimators .failed");
    assert_eq!(page.texts(LISTED), ["fits::Tree-deep@gpu", "fits::Tree-deep@cpu"]);
    assert!(page.texts(".rerun pre")[0].ends_with("--exact fits::Tree-deep@gpu"));
    assert!(page.texts(".values")[0].contains("estimator_instance = \"Tree-deep\""));
    page.click("#cell");
    assert_eq!(page.texts(LISTED).len(), 16);

    page.search("TOO deep");
    assert_eq!(page.texts(LISTED), ["fits::Tree-deep@gpu"]);
    page.search("ridge");
    page.click("#verdicts .xfailed");
    assert_eq!(page.texts(LISTED), ["predicts::Ridge-strong", "predicts::Ridge-weak"]);
    page.click("#verdicts .xfailed");
    page.choose("target", "gpu");
    assert_eq!(page.texts(LISTED), ["fits::Ridge-strong@gpu", "fits::Ridge-weak@gpu"]);
}

#[needs(command = "chromium")]
#[test]
fn failures_show_their_differences_and_their_text_stays_text() {
    let mut page = report();
    page.search("markup");
    assert_eq!(
        page.texts(".output"),
        ["</script><!-- <b id=bold> & <script>document.title = 'changed'</script>\n"]
    );
    assert!(page.texts(".cause")[0].ends_with("</pre><i id=italic>"));
    assert!(page.texts("#bold, #italic").is_empty() && page.value("document.title") != "changed");

    page.search("report.txt");
    assert_eq!(page.texts(".expected-side, .actual-side"), ["mean: 2.0 <u>", "mean: 2.5 <u>"]);
    page.search("prices.csv");
    assert_eq!(page.texts(".cells mark"), ["5", "7"]);
    page.search("plot.svg");
    let widths =
        "Promise.all([...document.images].map(image => image.decode().then(() => image.naturalWidth)))";
    assert_eq!(page.value(widths), serde_json::json!([70, 90]));
}

#[needs(command = "chromium")]
#[test]
fn the_page_does_not_grow_with_100_000_cases() {
    let suite = suite();
    Run::of(suite.prepare(&["many", "-q", "--html", "report.html"]).env("NUMBERS", "100000")).exits(101);
    let mut page = Browser::open(&suite.path("report.html"));
    assert_eq!(page.texts("h1"), ["1 failed, 999 passed, 99,000 ignored"]);
    assert_eq!(page.texts(LISTED)[0], "many::77700");
    assert!(page.value("document.querySelectorAll('*').length").as_u64().unwrap() < 2_000);
    page.click(".ignored .group summary");
    page.click(".ignored .group .more");
    assert_eq!(page.texts(LISTED).len(), 1 + 120);
    page.search("many::99999");
    assert_eq!(page.texts(LISTED), ["many::99999"]);
}

#[needs(command = "chromium")]
#[test]
fn one_cargo_test_gives_one_report_and_the_next_replaces_it() {
    let targets = "[[test]]\nname = 'one'\nharness = false\n[[test]]\nname = 'two'\nharness = false";
    let project = Project::package("html-binaries", &[], targets);
    for name in ["one", "two"] {
        let source =
            format!("#[macro_use] extern crate crosscheck; crosscheck::main!(); #[test] fn in_{name}() {{}}");
        project.write(&format!("tests/{name}.rs"), source);
    }
    project.cargo(&["test", "--", "--html", "report.html"]).exits(0);
    assert_eq!(Browser::open(&project.path("report.html")).texts(LISTED), ["in_one", "in_two"]);
    project.cargo(&["test", "--test", "two", "--", "--html", "report.html"]).exits(0);
    let page = project.read("report.html");
    assert!(page.contains("in_two") && !page.contains("in_one"));
}

#[test]
fn the_processes_of_one_nextest_run_share_a_report() {
    let suite = suite();
    for (run, id) in [("old", "slow"), ("new", "fits::Ridge-weak@cpu"), ("new", "many::0")] {
        let mut command = suite.prepare(&["--exact", id, "--nocapture"]);
        Run::of(command.env("NEXTEST_RUN_ID", run).env("CROSSCHECK_HTML", "report.html")).exits(0);
    }
    let page = suite.read("report.html");
    assert!(page.contains("\"fits\"") && page.contains("\"many\"") && !page.contains("\"slow\""));
}

#[test]
fn a_report_that_cannot_be_written_fails_the_run() {
    let suite = suite();
    let run = suite.run(&["many", "--html", "Cargo.toml/report.html"]).says("Cargo.toml/report.html");
    assert_ne!(run.status, Some(0));
}

#[needs(command = "chromium")]
#[test]
fn a_run_that_dies_leaves_no_page_of_passes() {
    let (suite, args) = (suite(), ["crash", "--in-process", "--html", "report.html"]);
    suite.run(&args).exits(0);
    Run::of(suite.prepare(&args).env("CRASH", "1"));
    let mut page = Browser::open(&suite.path("report.html"));
    assert_eq!(
        page.texts("h1, #notices p"),
        ["Incomplete: no case ran", "html did not finish, so its results are missing."]
    );
}
