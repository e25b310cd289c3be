//! Reading files as people save them, and writing ones that read back.

use crosscheck_data::Encoding;
use crosscheck_data::csv::{Reader, Writer};
use crosscheck_data::{Column, Comparison, Table, Type};
use proptest::prelude::*;

use crate::table;

const CLEAN: &str = "id,town,price\n1,Forlì,1234.5\n2,\"Oban, Argyll\",-2.25\n";

#[track_caller]
fn reads_as_clean(bytes: impl AsRef<[u8]>) {
    assert_eq!(Table::from_csv(bytes).unwrap().to_csv(), CLEAN);
}

#[track_caller]
fn refusal(bytes: impl AsRef<[u8]>) -> String {
    Table::from_csv(bytes).unwrap_err().to_string()
}

#[test]
fn each_way_of_saving_reads_the_same() {
    for (label, bom) in [("utf-8", true), ("utf-16", true), ("utf-16be", false), ("cp1252", false)] {
        reads_as_clean(Encoding::for_label(label).unwrap().encode(CLEAN, bom).unwrap());
    }
    for line_end in ["\r\n", "\r", "\n\n", "\n  \n", ",\n"] {
        reads_as_clean(CLEAN.replace('\n', line_end));
    }
    for title in ["Prices\n", "Prices,,\n,,\n", "# Source: a, b\n# 2020\n", "sep=,\n", "\n\n"] {
        reads_as_clean(format!("{title}{CLEAN}"));
    }
    reads_as_clean("id;town;price\n1;Forlì;1.234,5\n2;Oban, Argyll;-2,25\n");
    reads_as_clean("Prices\nid\ttown\tprice\n1\tForlì\t1234.5\n2\tOban, Argyll\t-2.25");
    reads_as_clean(" id , town , price \n1,Forlì,1234.5\n\"2\",\"Oban, Argyll\",-2.25\n");
    reads_as_clean("id, town, price\n1, Forlì, 1234.5\n2, \"Oban, Argyll\", -2.25\n");
}

#[test]
fn nothing_is_guessed_without_evidence() {
    assert_eq!(table("tags\na;b\nc;d\n").columns().len(), 1);
    assert_eq!(table("a\tn\nx\t1,200\n").columns()[1].kind(), Type::String);
    assert_eq!(table("a;n\nx;1.234\n").row(0).get("n"), 1.234);
    assert_eq!(
        table("Prices\na,b\n1,2\n").notes(),
        ["took line 2 as the header, and skipped the title \"Prices\""]
    );
}

#[test]
fn separators_inside_a_quoted_name_do_not_split_it() {
    let table = Table::from_csv("id,\"red;green;blue\"\n1,0;128;255\n").unwrap();
    assert_eq!(table.names().collect::<Vec<_>>(), ["id", "red;green;blue"]);
}

#[test]
fn a_refusal_names_the_line_and_cause() {
    assert_eq!(refusal("a,b\n\"x\ny\",2\n3\n"), "line 4: this row has 1 cell, but the header names 2: 3");
    assert_eq!(refusal("a,b\n1,\"x\n"), "line 2: a quote opens here and is never closed");
    assert_eq!(refusal("a,a\n"), "line 1: two columns are named \"a\"");
    assert_eq!(refusal("\n"), "the file is empty: it has no header");
    assert_eq!(refusal("\0"), "line 1: the header holds a zero byte, so this is not text");
    assert!(refusal("price\n1,5\n2,5\n").starts_with("line 2: this row has 2 cells"));
    assert!(refusal("x,,y,\na,b,c,d\n1,2,3,4\n").contains("rows to skip"));
    assert!(refusal(b"town\n\xcc\xee\xf1\xea\xe2\xe0\n").starts_with("line 2: this is neither all UTF-8"));
    assert!(refusal(b"PK\x03\x04").contains("Excel"));
}

#[test]
fn options_say_what_a_file_cannot() {
    let reader =
        Reader::new().separator(b':').skip_rows(1).names(["town", "n"]).nulls(["-"]).decimal_comma(true);
    let reader = reader.encoding(Encoding::for_label("cp1251").unwrap());
    let read = reader.read(b"a:b\n\xcc\xee\xf1:1.000\nNULL:-\n").unwrap();
    assert!(read.row(0).get("town") == "Мос" && read.row(0).get("n") == 1000);
    assert!(read.row(1).get("town") == "NULL" && read.row(1).get("n").is_null());
    assert_eq!(Comparison::new().difference(&read, &reader.read(&reader.content_for(&read)).unwrap()), None);
}

#[test]
fn a_long_file_is_cut_only_between_records() {
    let body: String =
        (0..30_000).map(|n| format!("{n},5\" disc,\"two\r\nlines, \"\"{n}\"\"\"\r\n")).collect();
    let long = format!("n,size,note\r\n{body}");
    let read = table(&long);
    assert!(read.rows().all(|row| row.get("n") == row.index()) && read.len() == 30_000);
    assert_eq!(read.row(29_999).get("note"), "two\r\nlines, \"29999\"");
    assert!(refusal(format!("{long}1\r\n")).starts_with("line 60002: "));
    assert_eq!(table(&format!("{long}1,2,\"a \\\"b\\\" c\"\r\n")).row(30_000).get("note"), "a \"b\" c");
    let legacy = Table::from_csv([long.as_bytes(), b"1,2,caf\xe9"].concat()).unwrap();
    assert_eq!(legacy.row(30_000).get("note"), "café");
}

#[test]
fn formulas_can_be_made_safe() {
    let written = Writer::new().spreadsheet_safe(true).write(&table("a,b\n=1+1,-2.5\n@x,x;=y\n"));
    assert_eq!(written, "a,b\n'=1+1,-2.5\n'@x,\"x;=y\"\n");
}

proptest! {
    #![proptest_config(test_support::seeded(500))]

    #[test]
    fn what_is_written_reads_back(
        names in prop::collection::hash_set("[a#;|, \t\"\n1]{1,4}", 1..4),
        cells in prop::collection::vec(prop::option::of("[a1.;|,é \t\"\r\n\\\\]{0,4}"), 12),
    ) {
        let columns = names.iter().zip(cells.chunks(4)).map(|(name, cells)| Column::new(name, cells.to_vec()));
        let written = Table::new(columns).unwrap();
        prop_assert_eq!(Comparison::new().difference(&written, &table(&written.to_csv())), None);
    }

    #[test]
    fn floats_read_back_exactly(bits in any::<u64>()) {
        let real = f64::from_bits(bits);
        prop_assume!(!real.is_nan());
        let read = table(&Table::new([Column::new("x", [real])]).unwrap().to_csv());
        prop_assert_eq!(read.columns()[0].kind(), Type::Real);
        prop_assert_eq!(read.row(0).get("x").as_f64().map(f64::to_bits), Some(bits));
    }

    #[test]
    fn no_bytes_cause_a_panic(bytes in prop::collection::vec(prop::sample::select(&b"a1,;\t \"\\\r\n#\0\xe9\xc3\xa9"[..]), 0..40)) {
        if let Ok(read) = Table::from_csv(&bytes) {
            prop_assert_eq!(Comparison::new().rewrite(&read, &bytes, &Reader::new()), bytes);
        }
    }
}

#[test]
fn no_row_of_a_single_column_is_taken_for_a_title() {
    for (text, rows) in [
        ("tags\nx\n\na;b\nc;d\n", 4),
        ("note\nfine\nred|green\nblue|grey\nlate\n", 4),
        ("dose\n5\nam;pm\n1;2\n", 3),
        ("room\nhall\nbed;bath\nbed;2\nbed;loft\nbed;den\n", 5),
    ] {
        assert_eq!((table(text).columns().len(), table(text).len()), (1, rows), "{text}");
    }
    for text in ["name\nSmith, John\nDoe, Jane\n", "name\nAnn\nSmith,John\nDoe,Jane\n"] {
        assert!(refusal(text).contains("this row has 2 cells, but the header names 1"), "{text}");
    }
    for text in
        ["People\nname,town\nAnn,Oban\n", "People\nby town\n\nname,town\nAnn,Oban\n", "A\nB\nx;n\ny;1\n"]
    {
        assert_eq!((table(text).columns().len(), table(text).len()), (2, 1), "{text}");
    }
}

#[test]
fn tables_are_equal_by_their_values() {
    assert_eq!(
        table("a;b\n1,50;x\n;y\n"),
        Table::new([Column::new("a", [Some(1.5), None]), Column::new("b", ["x", "y"])]).unwrap()
    );
    for other in ["a\n1.0\n", "b\n1\n", "a\n1\n1\n", "a\n2\n"] {
        assert_ne!(table("a\n1\n"), table(other));
    }
}
