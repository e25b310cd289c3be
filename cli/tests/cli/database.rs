//! `discover`, `verify` and `detect` on a database. The drivers themselves are tested in `crosscheck-data`.

use test_support::{Project, Run, needs};

use crate::prepare;

const ORDERS: &str = "id,town,price\n1,Oban,2.5\n2,oban,4.0\n3,Oban,\n";
const SQL: &str = "CREATE TABLE orders (id INTEGER, town TEXT, price REAL);
    INSERT INTO orders VALUES (1, 'Oban', 2.5), (2, 'oban', 4.0), (3, 'Oban', NULL)";

/// Runs with `home/` for the home folder.
fn run(project: &Project, line: &str) -> Run {
    Run::of(prepare(project, &line.split(' ').collect::<Vec<_>>()).env("HOME", project.path("home")))
}

fn from_csv(project: &Project) -> String {
    let found = run(project.write("same.csv", ORDERS), "discover same.csv").exits(0).stdout;
    // Only CSV has a decimal mark to keep.
    found.replace("    \"#reading\": {\n        \"decimal\": \".\"\n    },\n", "")
}

fn shop() -> Project {
    let project = Project::empty();
    project.write("home/.tdda_db_conn_sqlite", r#"{"dbtype": "sqlite", "db": "shop.db"}"#);
    let script = "import sqlite3, sys; sqlite3.connect('home/shop.db').executescript(sys.argv[1])";
    Run::of(project.command("python3").args(["-c", script, SQL])).exits(0);
    project
}

#[needs(command = "python3")]
#[test]
fn a_table_is_named_in_any_of_these_ways() {
    let project = shop();
    for input in [
        "sqlite:orders",
        "sqlite:main.orders --db home/shop.db",
        "orders --dbtype sqlite",
        "orders --conn home/.tdda_db_conn_sqlite",
    ] {
        assert_eq!(
            run(&project, &format!("discover {input}")).exits(0).stdout,
            from_csv(&project),
            "{input}"
        );
    }
    project.write("orders.tdda", r#"{"fields": {"price": {"max": 3}}}"#);
    run(&project, "verify sqlite:orders").exits(1).says("4.0");
    run(&project, "detect sqlite:orders orders.tdda bad.csv --output-fields id").exits(1);
    assert_eq!(project.read("bad.csv"), "id,price_max_ok,n_failures\n2,false,1\n");
}

#[needs(command = "python3")]
#[test]
fn bad_input_has_status_2_and_leaves_files_alone() {
    let project = shop();
    let old = r#"{"fields": {}}"#;
    project.write("out.tdda", old);
    for (line, cause) in [
        ("discover sqlite:absent out.tdda", "sqlite:absent: no such table"),
        ("discover sqlite:orders out.tdda --db absent.db", "cannot open absent.db"),
        ("discover sqlite:orders home/shop.db", "is an input"),
        ("detect sqlite:orders out.tdda home/shop.db", "is an input"),
        ("discover orders --db home/shop.db", "say which kind of database"),
        ("discover mysql:orders --conn home/.tdda_db_conn_sqlite", "settings are for sqlite"),
        ("discover postgres://ann:hunter2@127.0.0.1:1/shop", "INPUT names a table"),
        ("discover mongodb+srv://ann:hunter2@127.0.0.1:1/shop", "INPUT names a table"),
    ] {
        run(&project, line).exits(2).says(cause).never_says("hunter2");
    }
    assert!(project.read("out.tdda") == old && !project.path("absent.db").exists());
    run(&project, "discover sqlite:orders").exits(0);
}

#[cfg(feature = "postgres")]
#[needs(env = "TEST_POSTGRES_PORT")]
#[test]
fn flags_override_the_connection_file() {
    let (project, [port, password]) = (
        Project::empty(),
        ["TEST_POSTGRES_PORT", "TEST_DB_PASSWORD"].map(|name| std::env::var(name).unwrap()),
    );
    let sql =
        format!("DROP SCHEMA IF EXISTS sales CASCADE; CREATE SCHEMA sales; SET search_path = sales; {SQL}");
    let psql = ["-X", "-h", "127.0.0.1", "-p", &port, "-U", "tester", "-d", "shop", "-c", &sql];
    Run::of(project.command("psql").args(psql).env("PGPASSWORD", &password)).exits(0);
    let file = r#"{"dbtype": "postgresql", "db": "shop", "host": "127.0.0.1", "port": PORT, "user": "tester",
        "password": "hunter2", "schema": "sales"}"#;
    project.write("home/.tdda_db_conn_postgres", file.replace("PORT", &port));
    run(&project, "discover postgres:orders")
        .exits(2)
        .says("password authentication failed")
        .never_says("hunter2");
    assert_eq!(
        run(&project, &format!("discover postgres:orders --password {password}")).exits(0).stdout,
        from_csv(&project)
    );
}

/// `discover` of a table that is not there, which gets as far as logging in.
#[cfg(all(unix, feature = "databases"))]
fn log_in(project: &Project, system: &str, flags: &str, variables: &[(&str, &str)]) -> Run {
    let port = std::env::var(format!("TEST_{}_PORT", system.to_uppercase())).unwrap();
    let line = format!("discover {system}:absent --port {port} --db shop --user tester {flags}");
    let mut command = prepare(project, &line.split_whitespace().collect::<Vec<_>>());
    Run::of(command.env("HOME", project.dir()).env_remove("PGPASSWORD").envs(variables.iter().copied()))
        .exits(2)
}

#[cfg(all(unix, feature = "databases"))]
#[needs(env = "TEST_POSTGRES_PORT")]
#[test]
fn postgres_finds_a_password_where_its_own_clients_do() {
    use std::os::unix::fs::PermissionsExt;
    let (project, password) = (Project::empty(), std::env::var("TEST_DB_PASSWORD").unwrap());
    log_in(&project, "postgres", "", &[]).says("cannot connect");
    log_in(&project, "postgres", "", &[("PGPASSWORD", &password)]).says("does not exist");
    project.write(".pgpass", format!("localhost:*:other:*:wrong\nlocalhost:*:shop:tester:{password}\n"));
    let allow =
        |mode| std::fs::set_permissions(project.path(".pgpass"), PermissionsExt::from_mode(mode)).unwrap();
    allow(0o644);
    log_in(&project, "postgres", "", &[]).says("others may read it").never_says(&password);
    allow(0o600);
    log_in(&project, "postgres", "", &[]).says("does not exist");
}

#[cfg(all(target_os = "linux", feature = "databases"))]
#[needs(env = "TEST_DB_OTHER_AUTHORITY")]
#[test]
fn named_authorities_replace_those_of_the_system() {
    let [ours, other] =
        ["TEST_DB_AUTHORITY", "TEST_DB_OTHER_AUTHORITY"].map(|name| std::env::var(name).unwrap());
    let (project, system_trusts) = (Project::empty(), [("SSL_CERT_FILE", &*ours)]);
    for system in ["postgres", "mysql", "mongodb"] {
        log_in(&project, system, "--password x --sslmode verify-full", &system_trusts)
            .never_says("certificate");
        log_in(&project, system, &format!("--password x --sslrootcert {other}"), &system_trusts)
            .says("certificate");
    }
}
