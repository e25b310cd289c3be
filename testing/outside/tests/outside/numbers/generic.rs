//! `#[types]`, and `#[values]` on a const parameter.

use test_support::Suite;

#[test]
fn parameters_cross_with_arguments_and_come_first_in_the_id() {
    let run = Suite::named("generic").run(&["--show-output"]).exits(101);
    assert_eq!(run.failed(), ["sums::f32::100::T.from.1"]);
    for (id, output) in [
        ("sums::f32::3::T.from.1", "f32 3 1.0"),
        ("sums::f64::3::T.from.1", "f64 3 1.0"),
        ("sums::f64::100::T.from.1", "f64 100 1.0"),
        ("constants::2::-1", "2 -1"),
        ("constants::1+2::-1", "3 -1"),
        ("later_lists_see_earlier_ones::u8::2::Vec_T", "alloc::vec::Vec<u8>"),
        ("later_lists_see_earlier_ones::u8::2::T_N", "[u8; 2]"),
    ] {
        assert_eq!(run.section(id).trim(), output);
    }
}

#[test]
fn a_row_keeps_its_own_attributes() {
    let run = Suite::named("generic").run(&["rows"]).exits(0);
    assert_eq!(
        run.passed(),
        ["rows::u16::fits", "rows::u16::overflows", "rows::u8::fits", "rows::u8::overflows"]
    );
}
