//! Puts data into each database, through its driver.

use std::env;

use crosscheck_data::database::{Settings, System};
use crosscheck_data::source::Source;
use crosscheck_data::{Table, Type, Value};
use mongodb::bson::{Bson, DateTime, Document, doc};
use mongodb::options::{Collation, CollationStrength};
use mongodb::sync::{Client, Database};
use mysql::prelude::Queryable;
use test_support::Project;

pub(super) struct Server {
    pub(super) system: System,
    pub(super) settings: Settings,
    _folder: Project,
}

pub(super) fn variable(name: &str) -> String {
    env::var(name).unwrap_or_else(|_| panic!("{name} is not set: run `source .ci/databases`"))
}

impl Server {
    pub(super) fn of(system: System) -> Server {
        Server::at(system, &format!("TEST_{system}_PORT").to_uppercase())
    }

    pub(super) fn mariadb() -> Server {
        Server::at(System::Mysql, "TEST_MARIADB_PORT")
    }

    fn at(system: System, port: &str) -> Server {
        let (mut settings, folder) = (Settings::default(), Project::empty());
        if system == System::Sqlite {
            settings.db = folder.path("shop.db").to_str().map(String::from);
        } else {
            settings.port = Some(variable(port).parse().unwrap());
            [settings.host, settings.db, settings.user] =
                ["127.0.0.1", "shop", "tester"].map(|it| Some(it.into()));
            settings.password = Some(variable("TEST_DB_PASSWORD"));
        }
        Server { system, settings, _folder: folder }
    }

    #[track_caller]
    pub(super) fn open(&self, table: &str) -> Box<dyn Source> {
        self.settings.open(self.system, table).unwrap_or_else(|error| panic!("{error}"))
    }

    fn address(&self, scheme: &str) -> String {
        format!(
            "{scheme}://tester:{}@127.0.0.1:{}",
            variable("TEST_DB_PASSWORD"),
            self.settings.port.unwrap()
        )
    }

    /// Runs statements in which names have double quotes, and backslashes mean nothing.
    pub(super) fn execute(&self, sql: &str) {
        match self.system {
            System::Sqlite => {
                rusqlite::Connection::open(self.settings.db.as_ref().unwrap())
                    .unwrap()
                    .execute_batch(sql)
                    .unwrap();
            }
            System::Postgres => self.postgres().batch_execute(sql).unwrap(),
            _ => {
                let mut connection = self.mysql();
                connection
                    .query_drop("SET NAMES utf8mb4, sql_mode = 'ANSI_QUOTES,NO_BACKSLASH_ESCAPES'")
                    .unwrap();
                sql.split(";\n").for_each(|statement| connection.query_drop(statement).unwrap());
            }
        }
    }

    pub(super) fn postgres(&self) -> postgres::Client {
        postgres::Client::connect(&(self.address("postgres") + "/shop"), postgres::NoTls).unwrap()
    }

    pub(super) fn mysql(&self) -> mysql::Conn {
        mysql::Conn::new(&*(self.address("mysql") + "/shop?prefer_socket=false")).unwrap()
    }

    pub(super) fn mongodb(&self) -> Database {
        let connect =
            |address: &str| Client::with_uri_str(format!("{address}/?directConnection=true")).unwrap();
        let anonymous = connect(&format!("mongodb://127.0.0.1:{}", self.settings.port.unwrap()));
        let user = doc! { "createUser": "tester", "pwd": variable("TEST_DB_PASSWORD"), "roles": ["root"] };
        // Only the first to ask is allowed to.
        anonymous.database("admin").run_command(user).run().ok();
        connect(&self.address("mongodb")).database("shop")
    }

    pub(super) fn insert(&self, name: &str, documents: impl IntoIterator<Item = Document>) {
        let database = self.mongodb();
        let collection = database.collection::<Document>(name);
        collection.drop().run().unwrap();
        let blind = Collation::builder().locale("en").strength(CollationStrength::Primary).build();
        database.create_collection(name).collation(blind).run().unwrap();
        collection.insert_many(documents).run().unwrap();
    }

    pub(super) fn socket(&self) -> String {
        let (folder, port) = (variable("TEST_DB_SOCKETS"), self.settings.port.unwrap());
        match self.system {
            System::Postgres => folder,
            System::Mongodb => format!("{folder}/mongodb-{port}.sock"),
            _ => format!("{folder}/{port}.sock"),
        }
    }

    /// Stores `table`, with its text under a collation that ignores letter case.
    pub(super) fn load(&self, name: &str, table: &Table) {
        let rows = (0..table.len())
            .map(|row| table.columns().iter().map(move |column| (column.name(), column.get(row))));
        if self.system == System::Mongodb {
            return self.insert(
                name,
                rows.map(|row| row.map(|(name, value)| (name.into(), stored(value))).collect()),
            );
        }
        let quoted = |name: &str| format!("\"{}\"", name.replace('"', "\"\""));
        let declared = |kind| match (kind, self.system) {
            (Type::Bool, _) => "BOOLEAN",
            (Type::Int, _) => "BIGINT",
            (Type::Real, _) => "DOUBLE PRECISION",
            (Type::Date, System::Mysql) => "DATETIME(6)",
            (Type::Date, _) => "TIMESTAMP",
            (_, System::Sqlite) => "TEXT COLLATE NOCASE",
            (_, System::Postgres) => "TEXT COLLATE {name}_blind",
            _ => "TEXT",
        };
        let columns: Vec<_> = table
            .columns()
            .iter()
            .map(|it| format!("{} {}", quoted(it.name()), declared(it.kind())))
            .collect();
        let literal = |(_, value): (&str, Value<'_>)| match value {
            Value::Null => "NULL".to_owned(),
            Value::String(_) | Value::Date(_) => format!("'{}'", value.to_string().replace('\'', "''")),
            _ => value.to_string(),
        };
        let rows: Vec<_> =
            rows.map(|row| format!("({})", row.map(literal).collect::<Vec<_>>().join(", "))).collect();
        if self.system == System::Postgres {
            let blind = "(provider = icu, locale = 'und-u-ks-level1', deterministic = false)";
            self.execute(&format!("CREATE COLLATION IF NOT EXISTS {name}_blind {blind}"));
        }
        let columns = columns.join(", ").replace("{name}", name);
        self.execute(&format!(
            "DROP TABLE IF EXISTS {name};\nCREATE TABLE {name} ({columns});\nINSERT INTO {name} VALUES {}",
            rows.join(", ")
        ));
    }
}

fn stored(value: Value<'_>) -> Bson {
    match value {
        Value::Null => Bson::Null,
        Value::Bool(bit) => bit.into(),
        Value::Int(int) => (int as i64).into(),
        Value::Real(real) => real.into(),
        Value::Date(date) => {
            DateTime::from_millis(date.unix().0 * 1000 + i64::from(date.unix().1 / 1_000_000)).into()
        }
        _ => value.to_string().into(),
    }
}
