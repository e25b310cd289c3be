//! Every verb and option of `Refs`. The release wrote `stored/` from these cases.
//!
//! With `GUARD_VALUES=drifted`, all that an option ignores is different, and every case must still pass.
//! With `GUARD_VALUES=wrong`, something that counts is different, and every case must fail.

#[macro_use]
extern crate crosscheck;

use std::fs;
use std::path::PathBuf;

use crosscheck::data::constraints::Verifier;
use crosscheck::data::{Column, Timestamp, csv, source};
use crosscheck::prelude::*;

crosscheck::main!();

fn either<T>(values: &str, usual: T, other: T) -> T {
    if std::env::var("GUARD_VALUES").is_ok_and(|given| given == values) { other } else { usual }
}

fn drift<T>(usual: T, drifted: T) -> T {
    either("drifted", usual, drifted)
}

fn count() -> i64 {
    either("wrong", 4, 50)
}

fn file(dir: &TmpDir, name: &str, content: impl AsRef<[u8]>) -> PathBuf {
    fs::create_dir_all(dir.join(name).parent().unwrap()).unwrap();
    fs::write(dir.join(name), content).unwrap();
    dir.join(name)
}

#[test]
fn by_target(refs: Refs, target: &Target) {
    refs.assert_string(format!("{} {}", target.name(), count()), "names/{test}-{target}.txt");
}

#[test]
fn for_all_targets(refs: Refs) {
    refs.assert_string(count().to_string(), "names/{case}.txt");
}

mod names {
    use super::*;
    crosscheck::marks!(codegen_independent);

    #[fixture(params)]
    fn name() -> Params<String> {
        let odd = ["a/b", "a b", "é", "nul", "Up", "up", "-+=,@._", ""].map(String::from);
        Params::of(odd.into_iter().chain(["long".repeat(40)]))
    }

    #[test]
    fn of_values(name: String, #[values(1)] _second: u8, refs: Refs) {
        refs.assert_string(format!("{name} {}", count()), "names/{case}.txt");
    }

    #[test]
    fn of_the_test(refs: Refs) {
        refs.assert_string(count().to_string(), "names/{{{test}}}-{target}.txt");
    }

    #[test]
    fn placed(refs: Refs) {
        refs.kind("table").location("stored/elsewhere").assert_string(count().to_string(), "placed.txt");
    }
}

mod text {
    use super::*;
    crosscheck::marks!(codegen_independent);

    #[test]
    fn plain(refs: Refs) {
        refs.kind("plain text")
            .assert_string(format!("é{}{}\n", drift("\n\n", "\r\n\r\n"), count()), "plain.txt");
    }

    #[test]
    fn options(refs: Refs) {
        let text = drift(
            "  padded\nbuilt on Monday\ntook 12 ms\nmean 1.500\nloud\nx\ny\n",
            "padded  \nanything\nDEBUG 1\ntook 345 ms\nmean 1.501\nLOUD\ny\nx\n",
        );
        refs.preprocess(|lines| lines.iter().map(|line| line.replace("LOUD", "loud")).collect())
            .remove_lines("DEBUG")
            .lstrip()
            .rstrip()
            .ignore_substring("built on")
            .ignore_pattern(r"\d+ ms")
            .tolerance(0.01, 0.0)
            .max_permutation_cases(2)
            .assert_string(format!("{text}{} rows\n", count()), "options.txt");
    }

    #[test]
    fn encoded(refs: Refs, tmp_dir: &TmpDir) {
        let path = file(tmp_dir, "a", [b"caf\xe9 ", count().to_string().as_bytes()].concat());
        refs.encoding("latin1").assert_text_file(path, "latin1.txt");
    }

    #[test]
    fn files(refs: Refs, tmp_dir: &TmpDir) {
        refs.assert_text_files([
            (file(tmp_dir, "a", "a\n"), "a.txt"),
            (file(tmp_dir, "b", count().to_string()), "b.txt"),
        ]);
    }

    #[test]
    fn bytes(refs: Refs) {
        refs.assert_bytes([0, 255, 13, 10, count() as u8], "bytes.bin");
    }

    #[test]
    fn binary_file(refs: Refs, tmp_dir: &TmpDir) {
        refs.assert_binary_file(file(tmp_dir, "a", [0, count() as u8]), "file.bin");
    }

    #[test]
    fn tree(refs: Refs, tmp_dir: &TmpDir) {
        file(tmp_dir, "log.txt", drift("12 ms\n", "7 ms\n"));
        file(tmp_dir, "deep/data.bin", [0, 159, count() as u8]);
        refs.ignore_pattern(r"\d+ ms").assert_dir(tmp_dir, "tree");
    }

    #[derive(serde::Serialize)]
    struct Run {
        id: u32,
        took: &'static str,
        mean: f64,
        exact: [f64; 7],
        large: u64,
        nothing: Option<bool>,
        count: i64,
    }

    #[test]
    fn json(refs: Refs) {
        // Some of these need a correctly rounded parser to read back.
        let exact =
            [f64::NAN, f64::INFINITY, f64::NEG_INFINITY, 0.1 + 0.2, 1.0715660391465826e-75, 5e-324, 1.0];
        refs.assert_json(exact, "exact.json");
        let (id, took, mean) = drift((1, "12 ms", 0.5), (2, "7 ms", 0.5001));
        let run = Run { id, took, mean, exact, large: u64::MAX, nothing: None, count: count() };
        refs.ignore_path("$..id")
            .ignore_pattern(r"\d+ ms")
            .tolerance(0.0, 1e-3)
            .assert_json([run], "runs.json");
    }
}

mod tables {
    use super::*;
    crosscheck::marks!(codegen_independent);

    #[fixture]
    fn tables(refs: Refs) -> Refs {
        refs.kind("table")
    }

    #[fixture]
    fn table() -> Table {
        Table::new([
            Column::new("count", [1, count()]),
            Column::new("town", ["Oban, \"west\"", "Mull\né"]),
            Column::new("rain", [Some(0.1 + 0.2), None]),
            Column::new("wet", [true, false]),
            Column::new("day", [Timestamp::from_unix_days(19_000), Timestamp::from_unix_days(0)]),
            Column::new("at", [Timestamp::from_unix(1_700_000_000, 5000), Timestamp::from_unix(0, 0)]),
        ])
        .unwrap()
    }

    #[test]
    fn formats(#[values("csv", "tsv")] extension: &str, table: &Table, tables: Refs) {
        tables.assert_table(table, format!("types.{extension}"));
    }

    #[test]
    fn options(tables: Refs) {
        let text = drift(
            "town,mm,ms,size,n\nMull,0.25,9,1,1\nOban,1.5,12,2,COUNT\nTest,0.0,0,3,0\n",
            "mm,town,ms,size,n,extra\n1.501,Oban,7,2.0,COUNT,x\n0.251,Mull,8,1.0,1,y\n",
        );
        tables
            .check_data(Columns::except(["ms"]))
            .check_types(Columns::matching(|name| name != "size"))
            .check_order(Columns::None)
            .check_extra_cols(false)
            .sort_by(["town"])
            .condition(|row| row.get("town") != "Test")
            .precision(2)
            .assert_table(
                &Table::from_csv(text.replace("COUNT", &count().to_string())).unwrap(),
                "options.csv",
            );
    }

    #[test]
    fn csv_file(tables: Refs, tmp_dir: &TmpDir) {
        let path = file(tmp_dir, "a.csv", format!("n;mm\n{};{}\n7;-\n", count(), drift("1,5", "1,501")));
        let reader = csv::Reader::new().separator(b';').decimal_comma(true).nulls(["-"]);
        tables.csv_reader(reader).tolerance(0.01, 0.0).assert_csv_file(path, "semicolons.csv");
    }

    #[test]
    fn csv_files(tables: Refs, tmp_dir: &TmpDir) {
        let (one, two) =
            (file(tmp_dir, "a.csv", "a,b\n1,2\n"), file(tmp_dir, "b.csv", format!("n\n{}\n", count())));
        tables.assert_csv_files([(one, "one.csv"), (two, "two.csv")]);
    }

    #[test]
    fn own_reader(tables: Refs, tmp_dir: &TmpDir) {
        let path = file(tmp_dir, "a.csv", format!("{},n\n1,{}\n", drift("id", "ID"), count()));
        tables
            .table_reader(|bytes| Table::from_csv(bytes.to_ascii_lowercase()))
            .assert_csv_file(path, "own.csv");
    }

    #[test]
    fn equal(tables: Refs) {
        let table = |count: i64| Table::new([Column::new("n", [count])]).unwrap();
        tables.assert_tables_equal(&table(count()), &table(4));
    }

    #[test]
    fn constraints(table: &Table, refs: Refs) {
        // Only a correctly rounded parser reads these limits back, and here no other crate switches one on.
        let exact = [Column::new("tiny", [1.0715660391465826e-75]), Column::new("long", [0.9749412291218035])];
        refs.assert_constraints(&Table::new(exact).unwrap(), "exact.tdda");
        refs.assert_constraints(table, "table.tdda");
    }

    #[test]
    fn constraints_of_a_file(refs: Refs, tmp_dir: &TmpDir) {
        let path = file(tmp_dir, "a.csv", format!("n,mm\n1,0.5\n{},{}\n", count(), drift("10.0", "10.05")));
        let data = source::File::open(path).unwrap();
        refs.verifier(Verifier::new().epsilon(0.01)).assert_constraints(data, "file.tdda");
    }
}
