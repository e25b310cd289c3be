//! Each database must give what the same table gives in memory.

use std::net::TcpListener;

use crosscheck_data::constraints::{Constraints, Detector, Discoverer, Verifier};
use crosscheck_data::database::{Settings, SslMode, System};
use crosscheck_data::source::{Batch, Offenders, Request, Rule, Source, Summary};
use crosscheck_data::{Column, Columns, Result, Table, Timestamp, Value};
use mongodb::bson::spec::BinarySubtype;
use mongodb::bson::{Binary, Bson, Document, doc};
use test_support::needs;

use super::server::{Server, variable};

const ODD: &str = "it's \"a`b\"; --?";

fn sample() -> Table {
    let day = |text: &str| text.parse::<Timestamp>().ok();
    let long = |end: &str| "é".repeat(1500) + end;
    let columns = [
        Column::new("n", [Some(3), Some(-7), Some(3), None, Some(40), Some(0)]),
        Column::new("price", [Some(0.1), Some(2.0), None, Some(1e-7), Some(39.5), Some(0.30000000000000004)]),
        Column::new("paid", [Some(true), Some(false), None, None, Some(true), Some(true)]),
        Column::new("alike", ["a", "A", "a ", "á", "Z", "字😀"]),
        Column::new(ODD, [Some("x'); --"), Some("$n"), Some("\\"), Some(""), None, Some("$n")]),
        Column::new("long", [long("a"), long("b"), long("c"), long("a"), long("d"), long("e")]),
        Column::new(
            "sent",
            [
                "2020-01-31 00:00:00",
                "1969-07-20 20:17:40.250",
                "",
                "2031-04-09 12:00:00",
                "",
                "2020-01-31 00:00:00",
            ]
            .map(day),
        ),
        Column::new("nothing", [None::<i32>; 6]),
    ];
    Table::new(columns).unwrap()
}

const RULES: &str = r#"{"fields": {
    "n": {"type": "bool", "min": -6.5, "max": {"value": 40, "precision": "open"}, "sign": "positive", "no_duplicates": true,
          "allowed_values": [3, 40.0], "max_nulls": 0},
    "price": {"type": "int", "min": 0.1, "max": 2, "allowed_values": []},
    "paid": {"min": true, "no_duplicates": true},
    "alike": {"min": "a", "max": "z", "max_length": 1, "min_length": 2, "no_duplicates": true, "allowed_values": ["a", "Z"],
              "rex": ["^[a-z]$"]},
    "it's \"a`b\"; --?": {"allowed_values": ["x'); --", "$n"], "no_duplicates": true, "min_length": 1},
    "long": {"no_duplicates": true, "max_length": 1501},
    "sent": {"type": "date", "min": "1969-07-20 20:17:40.251", "max": "2020-01-31", "no_duplicates": true},
    "nothing": {"type": "string", "min": 1, "max_nulls": 1}},
  "field_patterns": {"p*": {"max": 0, "max_nulls": 0, "mostly": {"max": 0.25, "max_nulls": 0.8}}},
  "dataset": {"min_records": 7, "max_records": 6, "unique": [["n", "alike"], ["paid", "nothing"], ["paid"], ["it's \"a`b\"; --?", "paid"], ["long", "paid"]]},
  "field_groups": {"n,price": {"lt": true}, "alike,long": {"gt": true}, "sent,sent": {"eq": true}}}"#;

/// A source that must answer by aggregates alone.
struct Unscanned(Box<dyn Source>, System);

impl Source for Unscanned {
    fn fields(&mut self) -> Result<Vec<String>> {
        self.0.fields()
    }

    fn scan(&mut self, fields: &[&str], each: &mut dyn FnMut(Batch) -> Result<()>) -> Result<()> {
        assert_eq!((self.1, fields), (System::Sqlite, &["sent"][..]), "only SQLite's dates may be fetched");
        self.0.scan(fields, each)
    }

    fn summarize(&mut self, requests: &[Request]) -> Result<Vec<Option<Summary>>> {
        self.0.summarize(requests)
    }

    fn offenders(&mut self, field: &str, rule: &Rule) -> Result<Option<Offenders>> {
        self.0.offenders(field, rule)
    }
}

fn check_agreement(server: Server) {
    let (system, table) = (server.system, sample());
    server.load("sample", &table);
    for discoverer in [Discoverer::new(), Discoverer::new().rex(true)] {
        let actual = discoverer.discover(Unscanned(server.open("sample"), system)).unwrap();
        assert_eq!(actual.to_json(), discoverer.discover(&table).unwrap().to_json());
    }
    let rules = Constraints::from_json(RULES).unwrap();
    for verifier in [Verifier::new(), Verifier::new().epsilon(0.01)] {
        let verdicts = |source: &mut dyn Source| -> Vec<String> {
            let checks = verifier.verify(source, &rules).unwrap().checks;
            checks
                .iter()
                .map(|it| format!("{} {} {} {}", it.field, it.constraint, it.passed, it.offenders.count))
                .collect()
        };
        let expected = verdicts(&mut &table);
        assert!(expected.iter().filter(|verdict| verdict.contains(" false ")).count() > 20, "{expected:#?}");
        assert_eq!(verdicts(&mut Unscanned(server.open("sample"), system)), expected);
    }
    let detector = Detector::new().per_constraint(true).index(true).output_fields(Columns::All);
    let actual = detector.detect(server.open("sample"), &rules).unwrap();
    assert_eq!(actual.to_csv(), detector.detect(&table, &rules).unwrap().to_csv());

    let many = Table::new([Column::new("n", (0..70_000).map(|n| n % 69_999))]).unwrap();
    server.load("many", &many);
    let rules = Constraints::from_json(r#"{"fields": {"n": {"no_duplicates": true}}}"#).unwrap();
    let found =
        Detector::new().index(true).output_fields(Columns::None).detect(server.open("many"), &rules).unwrap();
    assert_eq!(
        found.column("RowNumber").unwrap().values().collect::<Vec<_>>(),
        [Value::Int(1), Value::Int(70_000)]
    );
}

/// Each row: a declared type, two values of it, and a part of the constraints that they must give.
fn check_types(mut server: Server, rows: &[(&str, &str, &str)]) {
    let system = server.system;
    server.settings.sslmode = Some(SslMode::Disable);
    for (declared, values, expected) in rows {
        let values = values.replace(" | ", "), (");
        server.execute(&format!(
            "DROP TABLE IF EXISTS \"Ty.pe\";\nCREATE TABLE \"Ty.pe\" (c {declared});\nINSERT INTO \"Ty.pe\" VALUES ({values})"
        ));
        let schema = [(System::Sqlite, "main"), (System::Postgres, "public"), (System::Mysql, "shop")];
        let name = format!("{}.\"Ty.pe\"", schema.iter().find(|(own, _)| *own == system).unwrap().1);
        check_pair(&server, &name, declared, expected);
    }
}

/// Two values must give the constraints `expected`, and meet them when fetched.
fn check_pair(server: &Server, table: &str, about: &str, expected: &str) {
    let mut source = server.open(table);
    let found = Discoverer::new().discover(&mut source).unwrap();
    let verified = Verifier::new().verify(&mut source, &found).unwrap();
    assert!(verified.checks.iter().all(|check| check.passed), "{about}: {verified}");
    let fetched = Detector::new().write_all(true).detect(source, &found).unwrap();
    assert!(
        fetched.len() == 2 && fetched.rows().all(|row| row.get("n_failures") == 0),
        "{about}: {}",
        fetched.to_csv()
    );
    let found: String = found.to_json().split_whitespace().collect::<Vec<_>>().join(" ").replace('"', "");
    assert!(found.contains(expected), "{about}: {found}");
}

const STANDARD: [(&str, &str, &str); 5] = [
    (
        "BIGINT",
        "9007199254740993 | -9223372036854775807",
        "int, min: -9223372036854775807, max: 9007199254740993",
    ),
    ("DECIMAL(9, 2)", "1.00 | 2.00", "real, min: 1.0, max: 2.0"),
    ("DECIMAL(9, 0)", "1 | 2", "int, min: 1, max: 2"),
    ("DATE", "'2020-02-29' | NULL", "date, min: 2020-02-29 00:00:00"),
    ("CHAR(5)", "'ab' | 'AB'", "string, min_length: 2, max_length: 2, max_nulls: 0, no_duplicates: true"),
];

#[track_caller]
fn refusal(system: System, settings: &Settings, table: &str) -> String {
    let error = settings.open(system, table).map(drop).unwrap_err().to_string();
    assert!(settings.password.as_ref().is_none_or(|password| !error.contains(password)), "{error}");
    error
}

fn check_connections(server: Server) {
    let system = server.system;
    server.load("reached", &Table::from_csv("n\n1\n").unwrap());
    let changed = |change: &dyn Fn(&mut Settings)| {
        let mut settings = server.settings.clone();
        change(&mut settings);
        settings
    };
    let says = |settings: Settings, table: &str, cause: &str| {
        let error = refusal(system, &settings, table);
        assert!(
            error.starts_with(&format!("{system}:{table}: ")) && error.to_lowercase().contains(cause),
            "{error}"
        );
    };
    says(server.settings.clone(), "absent", if system == System::Mongodb { "no such" } else { "exist" });
    says(
        changed(&|it| it.password = Some("hunter2".into())),
        "reached",
        "cannot connect to 127.0.0.1, port ",
    );
    let closed = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port();
    says(changed(&|it| it.port = Some(closed)), "reached", "refused");

    let secure = |mode, host: &str, trusts: bool| {
        changed(&|it| {
            (it.sslmode, it.host) = (Some(mode), Some(host.into()));
            it.sslrootcert = trusts.then(|| variable("TEST_DB_AUTHORITY").into());
        })
    };
    let plain = changed(&|it| it.sslmode = Some(SslMode::Disable));
    let local = changed(&|it| it.host = Some(server.socket()));
    for settings in [
        plain,
        local,
        secure(SslMode::Require, "127.0.0.1", false),
        secure(SslMode::VerifyFull, "localhost", true),
    ] {
        assert_eq!(settings.open(system, "reached").unwrap().fields().unwrap()[0], "n");
    }
    says(secure(SslMode::VerifyFull, "localhost", false), "reached", "certificate");
    says(secure(SslMode::VerifyFull, "127.0.0.1", true), "reached", "certificate");
}

#[test]
fn sqlite_agrees_with_memory() {
    check_agreement(Server::of(System::Sqlite));
}

#[test]
fn sqlite_columns_have_the_type_of_what_they_hold() {
    let own = [
        ("INTEGER", "5 | ''", "int, min: 5, max: 5, sign: positive, max_nulls: 1"),
        ("", "1 | 2.5", "real, min: 1.0, max: 2.5"),
        ("INTEGER", "1 | 'one'", "string, min_length: 1, max_length: 3"),
        ("BOOLEAN", "'true' | 'false'", "bool, min: false"),
        ("BOOLEAN", "1 | 2", "int, min: 1, max: 2"),
        ("TEXT", "'007' | 'a' || char(0) || 'bc'", "string, min_length: 3, max_length: 4"),
        ("BLOB", "x'00ff' | NULL", "allowed_values: [ 00ff ]"),
    ];
    check_types(Server::of(System::Sqlite), &[&STANDARD[..], &own].concat());
}

#[test]
fn sqlite_neither_makes_a_file_nor_runs_a_name() {
    let server = Server::of(System::Sqlite);
    assert!(refusal(System::Sqlite, &server.settings, "t").contains("shop.db: No such file"));
    server.execute("CREATE TABLE t (n)");
    assert!(refusal(System::Sqlite, &server.settings, "t; DROP TABLE t").contains("no such table: t; DROP"));
    assert!(refusal(System::Sqlite, &server.settings, "a.b.c").contains("`schema.table`"));
    assert_eq!(Verifier::new().verify(server.open("t"), &Constraints::new()).unwrap().records, 0);
    std::fs::write(server.settings.db.as_ref().unwrap(), "n\n1\n").unwrap();
    assert!(refusal(System::Sqlite, &server.settings, "t").contains("not a database"));
}

#[needs(env = "TEST_POSTGRES_PORT")]
#[test]
fn postgres_agrees_with_memory() {
    check_agreement(Server::of(System::Postgres));
}

#[needs(env = "TEST_POSTGRES_PORT")]
#[test]
fn postgres_types_are_read() {
    let own = [
        ("REAL", "0.1 | 'NaN'", "real, min: 0.1, max: 0.1, sign: positive, max_nulls: 1"),
        ("FLOAT8", "1 | 'Infinity'", "real, min: 1.0, sign: positive"),
        ("NUMERIC(20)", "18446744073709551615 | 0", "int, min: 0, max: 18446744073709551615"),
        ("MONEY", "1.5 | 2", "real, min: 1.5"),
        ("TIMESTAMPTZ", "'2020-01-01 01:00+01' | 'infinity'", "date, min: 2020-01-01 00:00:00"),
        ("JSONB", "'[1]' | '[1]'", "allowed_values: [ [1] ]"),
        ("BYTEA", r"'\x00ff' | NULL", "allowed_values: [ 00ff ]"),
    ];
    check_types(Server::of(System::Postgres), &[&STANDARD[..], &own].concat());
}

#[needs(env = "TEST_POSTGRES_PORT")]
#[test]
fn postgres_connects_as_told_or_says_why_not() {
    check_connections(Server::of(System::Postgres));
}

#[needs(env = "TEST_MYSQL_PORT")]
#[test]
fn mysql_agrees_with_memory() {
    check_agreement(Server::of(System::Mysql));
}

fn check_mysql_types(server: Server) {
    let own = [
        ("FLOAT", "0.1 | 0.7", "real, min: 0.1, max: 0.7"),
        ("BIGINT UNSIGNED", "18446744073709551615 | 0", "int, min: 0, max: 18446744073709551615"),
        ("TINYINT(1)", "1 | 7", "int, min: 1, max: 7"),
        ("BIT(1)", "1 | 0", "bool, min: false"),
        ("YEAR", "1999 | 2020", "int, min: 1999"),
        ("DATETIME", "'0000-00-00' | '2020-01-02 03:04:05'", "max: 2020-01-02 03:04:05, max_nulls: 1"),
        ("ENUM('z', 'a')", "'z' | 'z'", "allowed_values: [ z ]"),
        (
            "VARCHAR(9) CHARACTER SET latin1",
            "'é' | 'é'",
            "max_length: 1, max_nulls: 0, allowed_values: [ é ]",
        ),
        ("TIME", "'09:05' | NULL", "allowed_values: [ 09:05:00 ]"),
        ("BLOB", "x'00ff' | NULL", "allowed_values: [ 00ff ]"),
    ];
    check_types(server, &[&STANDARD[..], &own].concat());
}

#[needs(env = "TEST_MYSQL_PORT")]
#[test]
fn mysql_types_are_read() {
    check_mysql_types(Server::of(System::Mysql));
}

#[needs(env = "TEST_MYSQL_PORT")]
#[test]
fn mysql_connects_as_told_or_says_why_not() {
    check_connections(Server::of(System::Mysql));
}

#[needs(env = "TEST_MARIADB_PORT")]
#[test]
fn mariadb_agrees_with_memory() {
    check_agreement(Server::mariadb());
}

#[needs(env = "TEST_MARIADB_PORT")]
#[test]
fn mariadb_types_are_read() {
    check_mysql_types(Server::mariadb());
}

#[needs(env = "TEST_MARIADB_PORT")]
#[test]
fn mariadb_connects_as_told_or_says_why_not() {
    check_connections(Server::mariadb());
}

#[needs(env = "TEST_MONGODB_PORT")]
#[test]
fn mongodb_agrees_with_memory() {
    check_agreement(Server::of(System::Mongodb));
}

#[needs(env = "TEST_MONGODB_PORT")]
#[test]
fn mongodb_types_are_read() {
    let server = Server::of(System::Mongodb);
    let decimal = |text: &str| Bson::Decimal128(text.parse().unwrap());
    let id = |last: u8| Bson::ObjectId([0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, last].into());
    let bytes = Bson::Binary(Binary { subtype: BinarySubtype::Generic, bytes: vec![0, 255] });
    let rows: [([Bson; 2], &str); 11] = [
        ([9007199254740993_i64.into(), (-1).into()], "int, min: -1, max: 9007199254740993"),
        ([1.0.into(), 2.0.into()], "real, min: 1.0, max: 2.0"),
        ([1.into(), 2.5.into()], "real, min: 1.0, max: 2.5"),
        ([0.1.into(), f64::NAN.into()], "real, min: 0.1, max: 0.1, sign: positive, max_nulls: 1"),
        ([1.0.into(), f64::INFINITY.into()], "real, min: 1.0, sign: positive"),
        ([decimal("0.10"), decimal("2")], "real, min: 0.1, max: 2.0"),
        ([decimal("0.1"), decimal("NaN")], "real, min: 0.1, max: 0.1, sign: positive, max_nulls: 1"),
        ([id(1), id(255)], "string, min_length: 24, max_length: 24"),
        ([bytes, Bson::Null], "allowed_values: [ 00ff ]"),
        ([true.into(), Bson::Undefined], "bool, min: true, max: true"),
        ([1.into(), "one".into()], "string, min_length: 1, max_length: 3"),
    ];
    for (values, expected) in rows {
        server.insert("types", values.iter().map(|value| doc! { "c": value }));
        check_pair(&server, "types", &format!("{values:?}"), expected);
    }
}

#[needs(env = "TEST_MONGODB_PORT")]
#[test]
fn mongodb_reads_a_view_that_has_a_collation() {
    let server = Server::of(System::Mongodb);
    server.insert("viewed", ["a", "A", "b"].map(|letter| doc! { "c": letter, "C": 1 }));
    let view = doc! {
        "create": "view", "viewOn": "viewed", "pipeline": [{ "$match": { "c": "a" } }],
        "collation": { "locale": "en", "strength": 1 },
    };
    server.mongodb().collection::<Document>("view").drop().run().unwrap();
    server.mongodb().run_command(view).run().unwrap();
    check_pair(&server, "view", "a view", "no_duplicates: true }, C: { type: int");
}

#[needs(env = "TEST_MONGODB_PORT")]
#[test]
fn mongodb_reaches_nested_properties_and_says_what_it_leaves_out() {
    let server = Server::of(System::Mongodb);
    let first = doc! { "to": { "town": "Oban", "at": { "floor": 2 } }, "tags": ["a"], "size": 1 };
    let second = doc! { "to": [{ "town": "Mull" }], "size": "big" };
    server.insert("nested", [first, second].into_iter().chain((0..1500).map(|_| doc! { "to": null })));
    let found = Discoverer::new().discover(server.open("nested")).unwrap();
    assert!(found.notes[0].ends_with("left out: to, tags"), "{:?}", found.notes);
    let kept = Columns::only(["to.town", "to.at.floor", "size"]);
    let all =
        Detector::new().write_all(true).output_fields(kept).detect(server.open("nested"), &found).unwrap();
    assert!(
        all.to_csv().starts_with("to.town,to.at.floor,size,n_failures\nOban,2,1,0\n,,big,0\n,,,0\n"),
        "{}",
        all.to_csv()
    );
    assert_eq!(all.len(), 1502);
}

#[needs(env = "TEST_MONGODB_PORT")]
#[test]
fn mongodb_connects_as_told_or_says_why_not() {
    check_connections(Server::of(System::Mongodb));
    let mut settings = Settings::default();
    let address = |password: &str| {
        Some(format!(
            "mongodb://tester:{password}@127.0.0.1:{}/shop?authSource=admin",
            variable("TEST_MONGODB_PORT")
        ))
    };
    settings.host = address(&variable("TEST_DB_PASSWORD"));
    assert_eq!(settings.open(System::Mongodb, "reached").unwrap().fields().unwrap()[0], "n");
    for password in ["hunter2", "hunter2:%"] {
        settings.host = address(password);
        assert!(!refusal(System::Mongodb, &settings, "reached").contains("hunter2"));
    }
}
