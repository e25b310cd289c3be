//! The report of a run with 200 failures.

use std::sync::LazyLock;

use serde_json::json;
use test_support::{Project, Run, Suite, needs};

use super::browser::Browser;
use super::{LISTED, png};

const OPEN: &str = ".case[open] > summary .name";

/// The project must outlive the browser, which reads the page again.
fn report() -> (Browser, Project) {
    static PAGE: LazyLock<String> = LazyLock::new(|| {
        let suite = Suite::named("causes");
        let plot = |x: u16, y: u16| if (x / 40 + y / 40).is_multiple_of(2) { 230 } else { 90 };
        suite.write("refdata/plot.png", png::grey(1200, 300, plot));
        suite.write("plot.png", png::grey(1200, 300, |x, y| plot(x, y) + u8::from((x, y) == (700, 101))));
        let settings = json!({ "optimiser_".repeat(4): { "learning_rate_".repeat(4): "linear" } });
        suite.write("refdata/settings.json", settings.to_string());
        Run::of(suite.prepare(&["--html", "report.html"]).env("RUST_BACKTRACE", "1")).exits(101);
        suite.read("report.html")
    });
    let folder = Project::empty();
    folder.write("report.html", &*PAGE);
    (Browser::open(&folder.path("report.html")), folder)
}

#[needs(command = "chromium")]
#[test]
fn failures_are_grouped_by_cause_and_each_shows_its_evidence() {
    let (mut page, _folder) = report();
    assert_eq!(page.texts("#cases .failed h3"), ["200 failed · 6 causes"]);
    assert_eq!(page.texts("#cases .verdict.failed"), ["✕ 160", "✕ 36", "✕ 1", "✕ 1", "✕ 1", "✕ 1"]);
    assert_eq!(
        page.texts("#cases .about span")[..2],
        ["a mean needs 40 values, but got 0", "tests/causes.rs:15 · centres, scales"]
    );
    page.click(".group summary");
    assert_eq!((page.texts(LISTED).len(), page.texts(OPEN)), (20, vec!["centres::both::0".to_owned()]));

    page.search("recurses_as_expected::90");
    assert!(page.texts(".output")[0].ends_with("the bottom is reached\n"));
    let backtrace = page.texts(".backtrace:not([open]) pre").concat();
    assert!(backtrace.contains("causes::descend") && !backtrace.contains("crosscheck::"), "{backtrace}");
    assert!(page.texts(".rerun pre")[0].ends_with("--exact recurses_as_expected::90 --show-output"));

    page.search("plot.png");
    page.wait_for("document.querySelector('.pixels')");
    assert_eq!(page.texts(".pixels"), ["1 of 360,000 pixels differs, at (700, 101), by up to 1 of 255."]);
    let colour = "[...document.querySelector('canvas').getContext('2d').getImageData(281, 41, 1, 1).data]";
    assert_eq!(page.value(colour), json!([230, 0, 126, 255]));

    // Both words are only in the diff.
    page.search("linear cosine");
    assert_eq!(page.texts(LISTED), ["settings"]);
    page.call(
        "Emulation.setDeviceMetricsOverride",
        json!({ "width": 380, "height": 700, "deviceScaleFactor": 1, "mobile": false }),
    );
    assert_eq!(page.value("document.documentElement.scrollWidth <= innerWidth"), true);
    assert!(page.value("document.querySelector('.actual-side').offsetWidth").as_u64().unwrap() > 120);
}

#[needs(command = "chromium")]
#[test]
fn back_forward_and_reload_restore_the_view() {
    let (mut page, _folder) = report();
    let view = |page: &mut Browser| {
        let controls = page.value("[search.value, axis.value, cell.hidden]");
        (
            controls,
            [LISTED, OPEN, "#count", "[aria-pressed=true]", "[aria-current]"].map(|part| page.texts(part)),
        )
    };
    let mut views = vec![view(&mut page)];
    let steps: [fn(&mut Browser); 5] = [
        |page| page.choose("axis", "base"),
        |page| ["rou", "nds"].into_iter().for_each(|letters| page.type_more(letters)),
        |page| page.click("#verdicts .failed"),
        |page| page.click("#values [data-column='30']"),
        |page| page.click(".case:nth-child(4) summary"),
    ];
    for step in steps {
        step(&mut page);
        assert!(!views.contains(&view(&mut page)));
        views.push(view(&mut page));
    }
    assert_eq!(page.texts(OPEN), ["rounds::1::30", "rounds::4::30"]);
    page.reload();
    assert_eq!(&view(&mut page), views.last().unwrap());
    for earlier in views.iter().rev().skip(1) {
        page.go(-1);
        assert_eq!(&view(&mut page), earlier);
    }
    for later in &views[1..] {
        page.go(1);
        assert_eq!(&view(&mut page), later);
    }
}

#[needs(command = "chromium")]
#[test]
fn a_grid_has_one_argument_and_one_tab_stop_and_counts_follow_the_filters() {
    let (mut page, _folder) = report();
    assert_eq!(page.texts("#axis option"), ["base", "depth", "digits", "side", "size"]);
    page.choose("axis", "digits");
    assert_eq!(page.texts("#values th"), ["", "1", "2", "3", "4", "5", "6", "rounds"]);

    page.choose("axis", "size");
    page.value("axis.focus()");
    let mut press = |key: &str| {
        page.press(key);
        page.value("document.activeElement.title || document.activeElement.closest('section').id")
    };
    assert_eq!(press("Tab"), "causes centres × 0: 3 failed");
    assert_eq!(press("ArrowRight"), "causes centres × 1: 3 failed");
    assert_eq!(press("ArrowDown"), "causes scales × 1: 1 failed");
    assert_eq!(press("End"), "causes scales × 49: 1 passed");
    assert_eq!(press("Tab"), "slowest");

    page.search("rounds");
    assert_eq!(page.texts("#verdicts button"), ["36 failed", "6 passed", "0 failed as expected"]);
    assert_eq!(page.texts("#count"), ["42 of 248"]);
}
