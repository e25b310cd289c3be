//! Where databases are awkward: long decimals, far dates, large results, TLS, silence, and a program's own connection.

use std::net::TcpListener;
use std::{fs, thread};

use crosscheck_data::constraints::{self, Constraints, Detector};
use crosscheck_data::database::{self, Settings, SslMode, System};
use crosscheck_data::source::Source;
use crosscheck_data::{Columns, Table};
use mongodb::bson::{Bson, DateTime, doc};
use mysql::prelude::Queryable;
use test_support::needs;

use super::server::{Server, variable};

fn discovered(source: impl Source) -> String {
    let found = constraints::discover(source).map_or_else(|error| error.to_string(), |found| found.to_json());
    found.split_whitespace().collect::<Vec<_>>().join(" ").replace('"', "")
}

#[track_caller]
fn gives(source: impl Source, part: &str) {
    let found = discovered(source);
    assert!(found.contains(part), "{found}");
}

const DECIMALS: [&str; 3] = ["1.50", "12345678901234567.01", "12345678901234567.02"];

fn check_decimals(server: &Server) {
    if server.system == System::Mongodb {
        server.insert("digits", DECIMALS.map(|text| doc! { "x": Bson::Decimal128(text.parse().unwrap()) }));
    } else {
        server.execute(&format!("DROP TABLE IF EXISTS digits;\nCREATE TABLE digits (x DECIMAL(30, 2));\nINSERT INTO digits VALUES ({})", DECIMALS.join("), (")));
    }
    gives(server.open("digits"), "real, min: 1.5, max: 12345678901234567.02,");
    for (rule, expected) in [
        (r#""no_duplicates": true"#, 0),
        (r#""max": 12345678901234567.01"#, 1),
        (r#""max": 12345678901234567"#, 2),
        (r#""min": 1.2345678901234568e16"#, 1),
        (r#""allowed_values": [1.2345678901234568e16]"#, 1),
        (r#""allowed_values": [1.5, 12345678901234567.01]"#, 1),
        (r#""type": "int""#, 3),
    ] {
        let rules = Constraints::from_json(&format!(r#"{{"fields": {{"x": {{{rule}}}}}}}"#)).unwrap();
        let counted = constraints::verify(server.open("digits"), &rules).unwrap().checks[0].offenders.count;
        let detected = constraints::detect(server.open("digits"), &rules).unwrap();
        assert_eq!((counted, detected.len() as u64), (expected, expected), "{rule}");
        assert!(detected.rows().all(|row| DECIMALS.contains(&&*detected.columns()[0].text(row.index()))));
    }
}

fn check_authorities(server: &Server) {
    server.load("trusted", &Table::from_csv("n\n1\n").unwrap());
    let open = |mode, authority: Option<&str>| {
        let mut settings = server.settings.clone();
        (settings.sslmode, settings.sslrootcert) = (Some(mode), authority.map(|name| variable(name).into()));
        settings.open(server.system, "trusted").map(drop).map_err(|error| error.to_string())
    };
    // The certificate is for `localhost`, and the host is `127.0.0.1`.
    assert_eq!(open(SslMode::VerifyCa, Some("TEST_DB_AUTHORITY")), Ok(()));
    assert!(open(SslMode::VerifyCa, Some("TEST_DB_OTHER_AUTHORITY")).unwrap_err().contains("certificate"));
    assert!(open(SslMode::VerifyCa, None).unwrap_err().contains("needs `sslrootcert`"));
}

#[test]
fn a_server_that_stays_silent_is_given_up() {
    let silent = TcpListener::bind("127.0.0.1:0").unwrap();
    let mut settings = Settings::default();
    (settings.host, settings.db) = (Some("127.0.0.1".into()), Some("shop".into()));
    settings.port = Some(silent.local_addr().unwrap().port());
    thread::scope(|scope| {
        for system in [System::Postgres, System::Mysql, System::Mongodb] {
            let settings = &settings;
            scope.spawn(move || {
                let error = settings.open(system, "t").map(drop).unwrap_err().to_string();
                assert!(error.contains("cannot connect") && error.contains("time"), "{error}");
            });
        }
    });
}

#[test]
fn sqlite_needs_no_collation_of_another_program() {
    let server = Server::of(System::Sqlite);
    server.execute(
        "CREATE TABLE t (a TEXT COLLATE NOCASE, n INT COLLATE NOCASE); CREATE INDEX i ON t (a); INSERT INTO t VALUES ('a', 2), ('A', 2);
         CREATE VIEW v AS SELECT a FROM t WHERE a = 'a';
         PRAGMA writable_schema = ON; UPDATE sqlite_schema SET sql = replace(sql, 'NOCASE', 'theirs')",
    );
    gives(server.open("t"), "no_duplicates: true }, n: { type: int, min: 2");
    let rules =
        Constraints::from_json(r#"{"fields": {"n": {"max": 1}}, "dataset": {"unique": [["a", "n"]]}}"#)
            .unwrap();
    assert_eq!(constraints::verify(server.open("t"), &rules).unwrap().failures(), 1);
    let error = server.settings.open(System::Sqlite, "v").map(drop).unwrap_err().to_string();
    assert!(error.contains("theirs: it cannot be read without a collation"), "{error}");
}

#[test]
fn sqlite_reads_a_wal_database_beside_which_it_can_make_no_file() {
    let server = Server::of(System::Sqlite);
    server.execute("PRAGMA journal_mode = WAL; CREATE TABLE t (n); INSERT INTO t VALUES (7)");
    // Unlike a read-only folder, this stops root too.
    let beside = |ending: &str| server.settings.db.clone().unwrap() + ending;
    fs::create_dir(beside("-wal")).unwrap();
    gives(server.open("t"), "max: 7");
}

#[test]
fn sqlite_is_read_through_a_programs_own_connection() {
    let connection = rusqlite::Connection::open_in_memory().unwrap();
    connection.execute_batch("CREATE TABLE t (n); BEGIN; INSERT INTO t VALUES (7)").unwrap();
    gives(database::from_sqlite(&connection, "t").unwrap(), "max: 7");
    connection.execute_batch("ROLLBACK; INSERT INTO t VALUES (5)").unwrap();
    gives(database::from_sqlite(&connection, "t").unwrap(), "max: 5");
    assert!(database::from_sqlite(&connection, "absent").is_err() && connection.is_autocommit());
}

#[needs(env = "TEST_POSTGRES_PORT")]
#[test]
fn postgres_edges() {
    let server = Server::of(System::Postgres);
    check_decimals(&server);
    check_authorities(&server);
    for day in ["10000-01-01", "0044-03-15 BC"] {
        server.execute(&format!("DROP TABLE IF EXISTS far; CREATE TABLE far AS SELECT '{day}'::date AS day"));
        gives(server.open("far"), &format!("holds `{day}`, which is not a date in the years 1 to 9999"));
    }
    server.execute(
        "CREATE OR REPLACE VIEW scans AS SELECT current_setting('synchronize_seqscans') AS is_shared",
    );
    let all = Detector::new().write_all(true).output_fields(Columns::All);
    assert_eq!(all.detect(server.open("scans"), &Constraints::new()).unwrap().row(0).get("is_shared"), "off");

    let mut client = server.postgres();
    client.batch_execute("SET TimeZone = 'Asia/Tokyo'; CREATE TEMP TABLE own (at timestamptz)").unwrap();
    let mut transaction = client.transaction().unwrap();
    transaction.batch_execute("INSERT INTO own VALUES ('2024-01-31 09:00')").unwrap();
    assert!(database::from_postgres(&mut transaction, "absent").is_err());
    gives(database::from_postgres(&mut transaction, "own").unwrap(), "max: 2024-01-31 00:00:00+00:00");
    assert_eq!(
        transaction.query_one("SELECT at::text FROM own", &[]).unwrap().get::<_, &str>(0),
        "2024-01-31 09:00:00+09"
    );
    transaction.rollback().unwrap();
    gives(database::from_postgres(&mut client, "own").unwrap(), "at: {}");
    client.batch_execute("CREATE TEMP TABLE writable ()").unwrap();
}

fn check_mysql_edges(server: Server) {
    check_decimals(&server);
    check_authorities(&server);
    server.execute("DROP TABLE IF EXISTS shapes;\nCREATE TABLE shapes (g GEOMETRY, p POINT);\nINSERT INTO shapes VALUES (ST_GeomFromText('LINESTRING(0 0,1 1)'), POINT(1.5, 2))");
    gives(server.open("shapes"), "allowed_values: [ LINESTRING(0 0,1 1) ]");
    gives(server.open("shapes"), "allowed_values: [ POINT(1.5 2) ]");

    let mut connection = server.mysql();
    connection
        .query_drop("SET NAMES latin1, time_zone = '+09:00'; CREATE TEMPORARY TABLE own (at TIMESTAMP NULL)")
        .unwrap();
    let mut transaction = connection.start_transaction(Default::default()).unwrap();
    transaction.query_drop("INSERT INTO own VALUES ('2024-01-31 09:00')").unwrap();
    gives(database::from_mysql(&mut transaction, "own").unwrap(), "max: 2024-01-31 00:00:00");
    transaction.rollback().unwrap();
    gives(database::from_mysql(&mut connection, "own").unwrap(), "at: {}");
    let left: Option<String> =
        connection.query_first("SELECT CONCAT(@@time_zone, @@character_set_connection)").unwrap();
    assert_eq!(left.as_deref(), Some("+09:00latin1"));
    connection.query_drop("DELETE FROM shapes").unwrap();
}

#[needs(env = "TEST_MYSQL_PORT")]
#[test]
fn mysql_edges() {
    check_mysql_edges(Server::of(System::Mysql));
}

#[needs(env = "TEST_MARIADB_PORT")]
#[test]
fn mariadb_edges() {
    check_mysql_edges(Server::mariadb());
}

#[needs(env = "TEST_MONGODB_PORT")]
#[test]
fn mongodb_edges() {
    let server = Server::of(System::Mongodb);
    check_decimals(&server);
    check_authorities(&server);
    server.insert("far", [doc! { "day": DateTime::from_millis(300_000_000_000_000) }]);
    gives(
        database::from_mongodb(&server.mongodb(), "far").unwrap(),
        "which is not a date in the years 1 to 9999",
    );
    assert!(database::from_mongodb(&server.mongodb(), "absent").is_err());
    server.insert("large", ["a", "b"].map(|letter| doc! { "text": letter.repeat(9_000_000), "n": 1 }));
    gives(server.open("large"), "max_length: 9000000, max_nulls: 0, no_duplicates: true }, n: { type: int");
}
