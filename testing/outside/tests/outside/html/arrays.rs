//! The picture of where two matrices differ.

use serde_json::json;
use test_support::{Run, Suite, needs};

use super::browser::Browser;

#[needs(command = "chromium")]
#[test]
fn the_element_that_differs_is_marked_in_its_place() {
    let suite = Suite::named("arrays");
    suite.run(&["--write-all"]).exits(0);
    Run::of(suite.prepare(&["--html", "report.html"]).env("ERROR", "0.5")).exits(101);
    let mut page = Browser::open(&suite.path("report.html"));
    page.search("m.npy");
    page.wait_for("document.querySelector('.picture canvas')");
    let mut colour = |x: u32, y: u32| {
        page.value(&format!("[...document.querySelector('.picture canvas').getContext('2d').getImageData({x}, {y}, 1, 1).data]"))
    };
    assert_eq!([colour(60, 36), colour(60, 12)], [json!([230, 0, 126, 255]), json!([223, 227, 232, 255])]);
    assert_eq!(page.texts(".picture p > span"), ["■ agrees", "■ differs by a tenth of the most or more"]);
}
