//! Database sources. The servers come from `.ci/databases`.

#[cfg(all(feature = "sqlite", feature = "postgres", feature = "mysql", feature = "mongodb"))]
mod drivers;
#[cfg(all(feature = "sqlite", feature = "postgres", feature = "mysql", feature = "mongodb"))]
mod edges;
#[cfg(all(feature = "sqlite", feature = "postgres", feature = "mysql", feature = "mongodb"))]
mod server;

use crosscheck_data::database::{Settings, SslMode, System};
use test_support::Project;

#[test]
fn a_connection_file_is_read_however_it_was_saved() {
    let text = r##"{"#": "x", "dbtype": "SQLite", "db": "é.db", "port": 4, "port": "5", "password": 1234, "user": null,
        "sslmode": "require"}"##;
    let utf16: Vec<u8> = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [text.as_bytes(), format!("\u{feff}{text}").as_bytes(), &utf16] {
        let project = Project::empty();
        let settings = Settings::read(project.write("conn", bytes).path("conn"), None).unwrap();
        assert_eq!(settings.db.as_deref(), project.path("é.db").to_str());
        assert_eq!(
            (settings.dbtype, settings.port, settings.sslmode),
            (Some(System::Sqlite), Some(5), Some(SslMode::Require))
        );
        assert_eq!((settings.password.as_deref(), &settings.user), (Some("1234"), &None));
        assert!(!format!("{settings:?}").contains("1234"));
    }
}

#[test]
fn a_bad_connection_file_is_refused_without_showing_the_password() {
    for (text, cause) in [
        ("{\"password\":\n hunter2}", "conn: expected value at line 2"),
        (r#"{"password": ["hunter2"]}"#, "\"password\" must be text"),
        (r#"{"pasword": "hunter2"}"#, "unknown key \"pasword\"; the keys are"),
        (r#"{"port": "hunter2"}"#, "from 0 to 65535"),
        (r#"{"dbtype": "oracle"}"#, "one of sqlite, postgres"),
        (r#""hunter2""#, "a JSON object"),
    ] {
        let project = Project::empty();
        let error = Settings::read(project.write("conn", text).path("conn"), None).unwrap_err().to_string();
        assert!(error.contains(cause) && !error.contains("hunter2"), "{error}");
    }
}
