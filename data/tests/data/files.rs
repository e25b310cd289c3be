//! Files as a source: untidy CSV, JSON Lines, compression, and reading later files like the first.

use std::fs;

use crosscheck_data::constraints::{self, Constraints, DateOrder, Discoverer, Verification, Verifier};
use crosscheck_data::csv::Reader;
use crosscheck_data::source::File;
use crosscheck_data::{ErrorKind, Result, Table, Type};
use proptest::prelude::*;

/// A source with this content, whose name says nothing.
pub(crate) fn file(content: impl AsRef<[u8]>) -> File {
    let mut file = tempfile::tempfile().unwrap();
    std::io::Write::write_all(&mut file, content.as_ref()).unwrap();
    File::new(file, "in")
}

/// The records as CSV, and the notes.
pub(crate) fn records(mut source: File) -> Result<(String, String)> {
    let table = crosscheck_data::__private::load(&mut source)?;
    Ok((table.to_csv(), table.notes().join("\n")))
}

#[track_caller]
fn reads(content: impl AsRef<[u8]>, expected: &str, note: &str) {
    let (csv, notes) = records(file(content)).unwrap();
    assert_eq!(csv, expected);
    assert!(notes.contains(note) && notes.is_empty() == note.is_empty(), "{notes}");
}

#[track_caller]
fn refused(content: impl AsRef<[u8]>, cause: &str) {
    let error = records(file(content)).unwrap_err().to_string();
    assert!(error.contains(cause), "{error}");
}

#[test]
fn untidy_files_are_read_with_a_note_but_not_as_references() {
    for (content, expected, note) in [
        ("a,b,c\n1,2\n3,4,5\n6\n", "a,b,c\n1,2,\n3,4,5\n6,,\n", "2 rows, from line 2 on, have fewer cells"),
        ("a,b\n1,2\n3,4, ,\n", "a,b\n1,2\n3,4\n", "line 3 has empty cells beyond the header"),
        ("a,a,a.1,a\n1,2,3,4\n", "a,a.2,a.1,a.3\n1,2,3,4\n", "columns called a.2, a.3"),
        ("x,,y,\na,b,c,d\n", "x,Unnamed: 1,y,Unnamed: 3\na,b,c,d\n", "2 columns have no name"),
    ] {
        reads(content, expected, note);
        assert!(Table::from_csv(content).is_err(), "{content}");
    }
    reads("Rain\na;b\n1;2;\n", "a,b\n1,2\n", "line 3 has empty cells");
    let short = file("a,b\n1\n").reader(Reader::new().nulls(["-"]));
    assert!(constraints::discover(short).unwrap().to_json().contains(r#""max_nulls": 1"#));
}

#[test]
fn leniency_hides_nothing() {
    refused(
        "a,b,c\n1,2,3\n4,5",
        "line 3: this row has 2 cells, but the header names 3: 4,5 (it has no line end",
    );
    refused("a,b\n1,2,,x\n", "line 2: this row has 4 cells");
    refused("Rain, by town, in 2024\ntown,mm\nOban,1.5\n", "say how many rows to skip");
    let long = format!("a,b\n{}5\n{}", "1,2\n".repeat(100_000), "1,2\n".repeat(100_000));
    assert!(records(file(&long)).unwrap().1.starts_with("line 100002 has fewer cells"));
    refused(long + "7", "cut off");
}

#[test]
fn an_error_holds_what_was_found() {
    let error = records(file("a,b,c\n1,2,3\n4,5")).unwrap_err();
    assert!(matches!(error.kind(), ErrorKind::RowLength { cells: 2, names: 3, is_cut_off: true, .. }));
    assert_eq!((error.path(), error.line()), (Some("in".as_ref()), Some(3)));
    assert!(matches!(
        records(file("%PDF-1.7")).unwrap_err().kind(),
        ErrorKind::NotATable { found: "PDF", .. }
    ));
    assert!(
        matches!(Table::from_csv("a,a\n").unwrap_err().kind(), ErrorKind::RepeatedName(name) if name == "a")
    );
    assert!(matches!(File::open("absent.csv").unwrap_err().kind(), ErrorKind::Io(_)));
    let error = Constraints::from_json(r#"{"fields": {"a": {"sign": 1}}}"#).unwrap_err();
    assert!(matches!(error.kind(), ErrorKind::InvalidConstraint { key, .. } if key == "sign"));
}

#[test]
fn a_header_that_looks_like_a_record_is_named() {
    for content in [
        "5.1,3.5\n4.9,3.0\n",
        "1,Oban\n2,Mull\n",
        "2024-01-31,a\n2024-02-01,b\n",
        "1,2\n3,4\n",
        "Oban,true\nMull,false\n",
        "Oban,wet\nMull,dry\nIona,wet\n",
        "2001,1999\n1985,2004\n",
    ] {
        reads(content, content, "looks like a value: if the file has no header");
        let numbered = records(file(content).reader(Reader::new().no_header())).unwrap();
        assert_eq!(numbered, (format!("0,1\n{content}"), String::new()));
    }
    for content in ["0,1\n3,4\n", "town,2023,2024\nOban,1,2\n", "town,1/22/20\nOban,1\n"] {
        reads(content, content, "");
    }
}

#[test]
fn what_is_no_table_is_called_by_its_name() {
    refused("[\n  {\"a\": 1}\n]", "a JSON array");
    refused("{\n  \"a\": 1\n}", "line 1: JSON Lines has one whole object on each line");
    refused("<?xml version=\"1.0\"?>\n<Workbook>\n", "XML, such as a workbook");
    refused("\u{feff}<!DOCTYPE html>\n<p>Not found</p>\n", "HTML");
    reads("{a},[b]\n1,2\n", "{a},[b]\n1,2\n", "");
}

#[test]
fn json_lines_have_a_field_for_each_key_of_any_line() {
    let lines = "{\"n\": 1, \"at\": null, \"zip\": \"123\"}\r\n\n{\"at\": {\"town\": \"Ob\\u00e1n\"}, \"n\": NaN, \"tags\": [1, 2]}";
    reads(lines, "n,zip,at.town,tags\n1,123,,\n,,Obán,\"[1, 2]\"\n", "");
    let found =
        constraints::discover(file("{\"zip\": \"123\", \"day\": \"2024-01-31\", \"x\": 1}\n{\"x\": 2.5}\n"))
            .unwrap();
    let kinds = found.fields.iter().map(|(_, all)| all[0].clone());
    assert!(
        kinds
            .eq([Type::String, Type::Date, Type::Real].map(|kind| constraints::Constraint::Type(vec![kind])))
    );
    let late = format!("{}{{\"a\": 0.5, \"b\": true}}\n", "{\"a\": 1}\n".repeat(40_000));
    let found = constraints::discover(file(&late)).unwrap().to_json();
    assert!(found.contains("\"min\": 0.5") && found.contains("\"bool\""), "{found}");
    refused(late.clone() + "{\"a\": 1", "line 40002: JSON Lines");
    refused(late + "[1]\n", "line 40002: JSON Lines");
    refused("{\"a.b\": 1, \"a\": {\"b\": 2}}\n", "line 1: the key \"a.b\" is given twice");
    let project = test_support::Project::empty();
    let named = File::open(project.write("a.jsonl", "started\n{\"a\": 1}\n").path("a.jsonl")).unwrap();
    assert!(records(named).unwrap_err().to_string().contains("line 1: JSON Lines"));
}

#[cfg(all(feature = "gzip", feature = "zstd"))]
#[test]
fn compressed_files_are_read_whole_or_refused() {
    use std::io::Read;
    let gzip = |text: &str| {
        let mut bytes = Vec::new();
        flate2::read::GzEncoder::new(text.as_bytes(), Default::default()).read_to_end(&mut bytes).unwrap();
        bytes
    };
    let zstd = |text: &str| zstd::encode_all(text.as_bytes(), 1).unwrap();
    for compress in [&gzip as &dyn Fn(&str) -> Vec<u8>, &zstd] {
        reads([compress("a;b\n1;2\n"), compress("3;4\n")].concat(), "a,b\n1,2\n3,4\n", "");
        let whole = compress("{\"a\": 1}\n");
        reads(&whole, "a\n1\n", "");
        refused(&whole[..whole.len() - 2], "the compressed data is damaged or cut off");
    }
}

#[test]
fn a_table_is_read_from_json_lines_too() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("a.jsonl"), "{\"a\": 1, \"b\": \"x\"}\n").unwrap();
    assert_eq!(Table::read(folder.path().join("a.jsonl")).unwrap().to_csv(), "a,b\n1,x\n");
}

/// What is discovered from `content`, after being saved and read again.
fn kept(content: &str) -> Constraints {
    Constraints::from_json(&Discoverer::new().keep_reading(true).discover(file(content)).unwrap().to_json())
        .unwrap()
}

fn verify(content: &str, rules: &Constraints) -> Verification {
    constraints::verify(file(content), rules).unwrap()
}

#[test]
fn the_decimal_mark_is_kept_if_numbers_show_one() {
    for (content, mark) in [
        ("a;b\n0,5;x\n", Some(",")),
        ("a,b\n0.5,x\n", Some(".")),
        ("a;b\n1.234;x\n", Some(".")),
        ("a;b\n1,5;2.5\n", Some(".,")),
        ("a;b\n1;x.y\n", None),
    ] {
        let rules = kept(content);
        let saved: serde_json::Value = rules.to_json().parse().unwrap();
        assert_eq!(saved["#reading"]["decimal"].as_str(), mark, "{content}");
        assert!(verify(content, &rules).passed(), "{content}");
        assert!(!constraints::discover(file(content)).unwrap().to_json().contains("#reading"));
    }
    let doubtful = Discoverer::new().keep_reading(true).discover(file("a;b\n1.234;x\n")).unwrap();
    assert!(doubtful.notes[0].contains("so 1.234 is read as a fraction"), "{:?}", doubtful.notes);
    assert_eq!(verify("a;b\n1.234;x\n", &doubtful).notes, [""; 0]);
    let (rules, later) = (kept("a;b\n0,5;x\n900,25;x\n"), "a;b\n1.234;x\n");
    let found = verify(later, &rules).to_string();
    assert!(
        found.contains("a: max 900.25: broken by 1 record") && found.contains("as the constraints say"),
        "{found}"
    );
    assert_eq!(constraints::detect(file(later), &rules).unwrap().row(0).get("a"), 1234);
    assert!(
        constraints::verify(file(later).reader(Reader::new().decimal_comma(false)), &rules).unwrap().passed()
    );
    assert!(verify("{\"a\": 1.234, \"b\": \"x\"}\n", &rules).passed());
    assert!(!verify("a;b\n1,234;x\n", &kept("a;b\n0.5;x\n900.25;x\n")).passed());
}

#[test]
fn the_order_of_day_and_month_is_kept_for_each_field() {
    let rules = kept("uk,us\n13/01/2024,01/13/2024\n20/03/2024,03/20/2024\n");
    let later = "uk,us\n01/02/2024,02/01/2024\n";
    assert!(verify(later, &rules).passed());
    assert!(!verify("uk,us\n02/13/2024,02/01/2024\n", &rules).passed());
    assert_eq!(
        Verifier::new().date_order(DateOrder::DayFirst).verify(file(later), &rules).unwrap().failures(),
        1
    );
    let error = Constraints::from_json(r##"{"#reading": {"decimal": ";"}, "fields": {}}"##).unwrap_err();
    assert_eq!(error.to_string(), r#"#reading, decimal: expected "." or ",", but found ";""#);
    assert!(Constraints::from_json(r##"{"#reading": "a comment", "fields": {}}"##).is_ok());
}

#[test]
fn loose_dates_are_dates_unless_stored_constraints_call_for_text() {
    let content = "clock,short,odd,either\n1/20/2024 3:04 PM,31/01/24,2024-01-31 9h30,24-01-31\n";
    let found = constraints::discover(file(content)).unwrap();
    assert!(
        found.to_json().contains("2024-01-20 15:04:00") && found.to_json().contains("2024-01-31 00:00:00")
    );
    for (note, part) in found.notes.iter().zip([
        "1969 to 2068",
        "not a date and time in a known layout",
        "\"either\" is read as text",
    ]) {
        assert!(note.contains(part), "{note}");
    }
    assert_eq!(found.notes.len(), 3);
    for stored in [r#"{"max_length": 17}"#, r#"{"type": ["string", "date"], "rex": [".*PM$"]}"#] {
        assert!(
            verify(
                content,
                &Constraints::from_json(&format!(r#"{{"fields": {{"clock": {stored}}}}}"#)).unwrap()
            )
            .passed()
        );
    }
}

#[test]
fn detection_gives_cells_the_type_of_their_whole_field() {
    let rules = Constraints::from_json(r#"{"fields": {"price": {"max": 100}}}"#).unwrap();
    let found = constraints::detect(file("label;price\nbolt;0,5\n1.250;1.900\n3,4;800\n"), &rules).unwrap();
    assert_eq!(
        found.to_csv(),
        "label,price,price_max_ok,n_failures\n1.250,1900,false,1\n\"3,4\",800,false,1\n"
    );
    assert_eq!([found.columns()[0].kind(), found.columns()[1].kind()], [Type::String, Type::Real]);
}

proptest! {
    #![proptest_config(test_support::seeded(300))]

    #[test]
    fn leniency_changes_nothing_in_a_tidy_file_and_never_panics(text in "([a1,;\"{}: ]{0,5}\n?){0,6}") {
        let lenient = records(file(&text));
        if let (Ok(strict), Ok((csv, notes))) = (Table::from_csv(&text), lenient) && notes.is_empty() && !text.contains('{') {
            prop_assert_eq!(strict.to_csv(), csv);
        }
    }
}
