use chrono::DateTime;
use proptest::prelude::*;

use super::*;

pub(in crate::gentest) fn today() -> Today {
    let at = |text| DateTime::parse_from_rfc3339(text).unwrap();
    Today::between(at("2027-03-04T15:06:07+01:00"), at("2027-03-04T15:06:09+01:00"))
}

/// Rules from `runs` must accept those and `later`, and refuse each of `wrong`.
#[track_caller]
fn check(runs: &[&str], later: &[&str], wrong: &[&str]) {
    let rules = rules(runs, &today()).unwrap();
    for text in runs.iter().chain(later) {
        assert!(rules.accepts(text, runs[0]), "{text:?} is refused by {rules:?}");
    }
    for text in wrong {
        assert!(!rules.accepts(text, runs[0]), "{text:?} is accepted by {rules:?}");
    }
}

#[test]
fn a_steady_text_gets_no_rules() {
    let text = "due 2027-03-05 15:07, since Mar 4, 1999; build 120270304 at 15:06:30";
    assert_eq!(rules(&[text, text], &today()), Some(Rules::default()));
}

#[test]
fn today_is_ignored_in_each_layout_though_the_runs_agree() {
    for (now, later) in [
        ("2027-03-04", "2031-11-30"),
        ("2027-03-04T15:06:08.123456+01:00", "2031-11-30T00:00:00-08:00"),
        ("2027-03-04T14:06:08Z", "2031-11-30T23:59:59Z"),
        ("Thu Mar  4 15:06:07 CET 2027", "Sun Nov 30 01:02:03 UTC 2031"),
        ("Thu, 04 Mar 2027 15:06:07 +0100", "Sun, 30 Nov 2031 01:02:03 -0700"),
        ("Thursday, March 4, 2027", "Sunday, November 30, 2031"),
        ("04/03/2027 3:06 PM", "30/11/2031 11:59 AM"),
        ("3/4/27", "11/30/31"),
        ("20270304_150607", "20311130_000000"),
        ("15:06", "09:41"),
        ("04-MAR-2027", "30-NOV-2031"),
        ("2027030415", "2031113000"),
        ("2027-03-04T14", "2031-11-30T09"),
        ("2027-03", "2031-11"),
        ("03/2027", "11/2031"),
        ("March 2027", "September 2031"),
        ("1804169168", "1953763200"),
    ] {
        let line = |date| format!("made {date}, born 1999-12-31 09:30");
        check(
            &[&line(now)],
            &[&line(later)],
            &[&line("never"), &line(now).replace("31 09", "30 09"), &line(now).replace(":30", ":31")],
        );
    }
}

#[test]
fn months_and_days_are_known_by_name() {
    check(&["Thu, 4 Mar 2027"], &["Sun, 30 Nov 2031"], &["Thu, 4 Foo 2027", "Err, 4 Mar 2027"]);
    check(&["March 2027"], &["May 2031"], &["Error 2027"]);
}

#[test]
fn the_present_month_stays_checked_in_another_date_and_among_other_months() {
    for text in [
        "2027-03-01 2027/03/01 01/03/2027 2027-031 2027030409 Omar 2027",
        "1 March 2027, the 2nd of March 2027, 01-Mar-2027",
        "2027-02,5\n2027-03,7",
        "March 2027\nApril 2027",
    ] {
        assert_eq!(rules(&[text, text], &today()), Some(Rules::default()), "{text}");
    }
}

#[test]
fn what_may_not_be_the_present_stays_checked_and_is_pointed_out() {
    let text = "at 1506 on Thursday, (c) 2027; 1507 on Friday";
    assert_eq!(rules(&[text, text], &today()), Some(Rules::default()));
    assert_eq!(Vec::from_iter(today().doubtful_words(text)), ["1506", "2027", "Thursday"]);
    assert!(today().doubtful_words("Thu Mar  4 15:06:07 CET 2027, March 2027, 2027-01-01").is_empty());
}

#[test]
fn numbered_lines_that_move_stay_checked_beside_one_that_varies() {
    for (each, last) in [("file #", "pid "), ("#", ""), ("file #", "file "), ("file # by @", "pid ")] {
        let text = |order: &str, pid: &str| {
            let lines = order.chars().map(|n| each.replace('#', &n.to_string()).replace('@', pid) + "\n");
            lines.collect::<String>() + last + pid
        };
        for second in ["53172846", "21345678"] {
            let runs = [text("12345678", "4100"), text(second, "5230")];
            let wrong = [text("12345679", "4100"), text("11345678", "4100")];
            check(&[&runs[0], &runs[1]], &[&text("87654321", "77")], &[&wrong[0], &wrong[1]]);
        }
    }
}

#[test]
fn only_the_part_that_differed_is_ignored() {
    check(
        &["7 rows in 12ms", "7 rows in 9ms"],
        &["7 rows in 1034ms"],
        &["8 rows in 12ms", "7 rows in ms", "7 rows in 12s"],
    );
    check(&["pid 41\ntotal 42", "pid 43\ntotal 42"], &["pid 7\ntotal 42"], &["pid 41\ntotal 43"]);
    check(&["x=0.25 y=1.5", "x=0.75 y=1.5"], &["x=-1e-05 y=1.5"], &["x=0.25 y=1.6", "x=NaN y=1.5"]);
    check(&["1,a,17", "1,a,5"], &["1,a,333"], &["2,a,17"]);
    check(&["n:   17|", "n:   25|"], &["n:  333|"], &["n:   ab|"]);
    check(
        &["due 2030-01-01 10:00:01", "due 2030-01-01 10:00:02"],
        &["due 2030-01-02 11:30:00"],
        &["due soon"],
    );
}

#[test]
fn random_names_are_known_by_kind() {
    check(&["id 3fa9c1 ok", "id 000412 ok"], &["id deadbe ok"], &["id oops ok", "id 3fa9c1 no"]);
    check(
        &["<tmp>/tmp.Ab3xYz91Qq", "<tmp>/tmp.zzK0p1LmNo"],
        &["<tmp>/tmp.0123456789"],
        &["<tmp>/log.Ab3xYz91Qq"],
    );
    let uuid = |digit: &str| [8, 4, 4, 4, 12].map(|length| digit.repeat(length)).join("-");
    check(&[&uuid("1"), &uuid("2")], &[&uuid("f")], &["1-1-1-1-1"]);
    check(&["picked pear.", "picked apple."], &["picked fig."], &["picked 7.", "dropped pear."]);
    check(&["tip: go home now", "tip: rest"], &["tip: a, b"], &["top: rest"]);
}

#[test]
fn a_constant_line_stays_checked_beside_a_like_one_that_varies() {
    check(&["1234\n42", "99\n42"], &["5\n42"], &["1234\n43"]);
    check(&["t = 5\nt = 1", "t = 5\nt = 2"], &["t = 5\nt = 30"], &["t = 6\nt = 1"]);
    check(&["2027-03-04\n1999-12-31"], &["2028-01-01\n1999-12-31"], &["2027-03-04\n1999-12-30"]);
}

#[test]
fn lines_may_move_or_come_and_go() {
    check(&["a\nb\nc", "b\na\nc"], &["c\nb\na"], &["a\nb\nb"]);
    check(&["a 12\nb 7", "b 9\na 3"], &["b 1\na 1"], &["a 12\nc 7"]);
    check(
        &["go\nretry 1\nok 5", "go\nretry 1\nretry 2\nok 5"],
        &["go\nok 5"],
        &["go\nretry 1\nok 6", "go\npanic\nok 5"],
    );
    check(&["go\n1\n2\nend", "go\n1\nend"], &["go\nend"], &["go\n1\n2\nfailed"]);
    assert_eq!(rules(&["1\n2", "1"], &today()), None);
}

#[test]
fn many_like_lines_tell_chance_from_constants() {
    let steps = |times: &str| {
        times.chars().zip(1..).map(|(ms, n)| format!("step {n}: {ms} ms\n")).collect::<String>()
    };
    check(&[&steps("123456789"), &steps("183427511")], &[&steps("999999999")], &[&steps("12345678")]);
    let workers = |order: &str, pid| order.chars().map(|n| format!("{n} {pid}\n")).collect::<String>();
    check(&[&workers("1234", 70), &workers("3214", 81)], &[&workers("4123", 5)], &[&workers("1235", 70)]);
}

#[test]
fn a_long_log_needs_few_patterns() {
    let log =
        |ms: usize| (0..500).map(|n| format!("15:06:07 step {n} took {}ms\n", ms + n)).collect::<String>();
    assert_eq!(
        rules(&[&log(1), &log(2)], &today()).unwrap().patterns,
        ["[0-9]{1,2}:[0-9]{2}:[0-9]{2}", "took [0-9]+ms"]
    );
}

#[test]
fn a_name_that_varies_becomes_a_glob() {
    assert_eq!(glob(&["run998b.txt", "run1002b.txt"], &today()), "run[0-9]*b.txt");
    assert_eq!(
        glob(&["out/log-20270304-150607.txt", "out/log-20270304-150608.txt"], &today()),
        "out/log-[0-9]*.txt"
    );
    assert_eq!(glob(&["a[1]/x.4f2a.csv", "a[1]/x.zz9.csv"], &today()), "a[[]1[]]/x.*.csv");
}

proptest! {
    #![proptest_config(test_support::seeded(60))]

    #[test]
    fn every_run_passes_its_own_rules(
        lines in prop::collection::vec(
            ("[a-c1 .:é(-]{0,4}", prop::array::uniform3("[ab1-3X_ .+é-]{0,4}|15:06:0[5-9]|2027-03-04"), "[a1 \\\\$]{0,3}"),
            1..4,
        ),
    ) {
        let text = |run: usize| lines.iter().map(|(start, parts, end)| format!("{start}{}{end}\n", parts[run])).collect::<String>();
        let texts = [text(0), text(1), text(2)];
        let rules = rules(&texts.each_ref().map(String::as_str), &today()).unwrap();
        prop_assert!(!rules.patterns.concat().ends_with("): .*"), "whole lines are given up: {:?}", texts);
        for text in &texts {
            prop_assert!(rules.accepts(text, &texts[0]), "{:?} {:?}", texts, rules);
        }
    }
}

#[test]
fn a_line_that_comes_and_goes_is_not_known_by_its_date() {
    let runs = ["start\nThursday March 4 retry\ndone", "start\ndone"];
    check(&runs, &["start\nFriday April 9 retry\ndone"], &["start\nfailed\ndone"]);
}

#[test]
fn a_text_resembles_the_runs_whatever_stands_where_they_differ() {
    let runs = ["tmp.a1\n3 ms", "tmp.b2\n3 ms"];
    assert!(resembles("tmp.cd\n4 ms", &runs));
    assert!(!resembles("tmp.c3\nno input", &runs));
    assert!(!resembles("tmp.c3\n3 ms\nno input", &runs));
}
