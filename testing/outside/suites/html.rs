#[macro_use]
extern crate crosscheck;
use crosscheck::prelude::*;

crosscheck::main!();

#[fixture(params)]
fn estimator_instance() -> Params<&'static str> {
    Params::of(["Ridge-weak", "Ridge-strong", "Tree-deep"])
}

#[test]
fn fits(estimator_instance: &&'static str, target: &Target) {
    assert!(*estimator_instance != "Tree-deep" || target.name() != "gpu", "the tree is too deep");
}

#[test(marks(codegen_independent), xfail = "not written yet")]
fn predicts(_estimator_instance: &&'static str) {
    panic!("no prediction")
}

#[test(marks(codegen_independent))]
fn markup() {
    println!("\x1b[1m</script><!-- <b id=bold>\x1b[0m & <script>document.title = 'changed'</script>");
    panic!("</pre><i id=italic>");
}

#[test(marks(codegen_independent))]
fn text(refs: Refs) {
    refs.assert_string("Report\nmean: 2.5 <u>\nend\n", "report.txt");
}

#[test(marks(codegen_independent))]
fn table(refs: Refs, tmp_dir: TmpDir) {
    std::fs::write(tmp_dir.join("prices.csv"), "fruit,price\napple,3\npear,7\n").unwrap();
    refs.assert_csv_file(tmp_dir.join("prices.csv"), "prices.csv");
}

#[test(marks(codegen_independent))]
fn image(refs: Refs) {
    refs.assert_bytes(br#"<svg xmlns="http://www.w3.org/2000/svg" width="90" height="60"><circle cx="45" cy="30" r="25"/></svg>"#, "plot.svg");
}

#[test(marks(codegen_independent))]
fn slow() {
    std::thread::sleep(std::time::Duration::from_millis(200));
}

#[fixture(params)]
fn number() -> Params<usize> {
    let numbers = 0..std::env::var("NUMBERS").map_or(1, |count| count.parse().unwrap());
    let param = |number: usize| Param::new(number.to_string(), number);
    numbers.map(|number| if number % 100 == 0 { param(number) } else { param(number).skip("saves time") }).collect()
}

#[test(marks(codegen_independent))]
fn many(number: usize) {
    assert_ne!(number, 77_700);
}

#[test(marks(codegen_independent))]
fn crash() {
    if std::env::var_os("CRASH").is_some() {
        std::process::abort();
    }
}
