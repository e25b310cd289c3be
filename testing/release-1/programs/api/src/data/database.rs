//! The signatures and trait implementations of the items in `crosscheck_data::database`.

mod settings_struct {
    fn field_dbtype(it: crosscheck_data::database::Settings) -> Option<crosscheck_data::database::System> {
        it.dbtype
    }
    fn field_db(it: crosscheck_data::database::Settings) -> Option<String> {
        it.db
    }
    fn field_host(it: crosscheck_data::database::Settings) -> Option<String> {
        it.host
    }
    fn field_port(it: crosscheck_data::database::Settings) -> Option<u16> {
        it.port
    }
    fn field_user(it: crosscheck_data::database::Settings) -> Option<String> {
        it.user
    }
    fn field_password(it: crosscheck_data::database::Settings) -> Option<String> {
        it.password
    }
    fn field_schema(it: crosscheck_data::database::Settings) -> Option<String> {
        it.schema
    }
    fn field_sslmode(it: crosscheck_data::database::Settings) -> Option<crosscheck_data::database::SslMode> {
        it.sslmode
    }
    fn field_sslrootcert(it: crosscheck_data::database::Settings) -> Option<std::path::PathBuf> {
        it.sslrootcert
    }
    fn read(
        path: impl AsRef<std::path::Path>,
        system: Option<crosscheck_data::database::System>,
    ) -> crosscheck_data::Result<crosscheck_data::database::Settings> {
        crosscheck_data::database::Settings::read(path, system)
    }
    fn from_home(
        system: crosscheck_data::database::System,
    ) -> crosscheck_data::Result<crosscheck_data::database::Settings> {
        crosscheck_data::database::Settings::from_home(system)
    }
    fn open(
        this: &crosscheck_data::database::Settings,
        system: crosscheck_data::database::System,
        table: &str,
    ) -> crosscheck_data::Result<Box<dyn crosscheck_data::source::Source>> {
        crosscheck_data::database::Settings::open(this, system, table)
    }
    implements!(crosscheck_data::database::Settings: Clone, Default, Send, Sync, Unpin, std::fmt::Debug, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
}

mod ssl_mode_enum {
    fn variants(it: crosscheck_data::database::SslMode) -> crosscheck_data::database::SslMode {
        match it {
            crosscheck_data::database::SslMode::Disable => crosscheck_data::database::SslMode::Disable,
            crosscheck_data::database::SslMode::Prefer => crosscheck_data::database::SslMode::Prefer,
            crosscheck_data::database::SslMode::Require => crosscheck_data::database::SslMode::Require,
            crosscheck_data::database::SslMode::VerifyFull => crosscheck_data::database::SslMode::VerifyFull,
            other => other,
        }
    }
    implements!(crosscheck_data::database::SslMode: Clone, Copy, Eq, PartialEq, Send, Sync, Unpin, std::fmt::Debug, std::panic::RefUnwindSafe, std::panic::UnwindSafe, std::str::FromStr<Err = crosscheck_data::Error>);
}

mod system_enum {
    fn variants(it: crosscheck_data::database::System) -> crosscheck_data::database::System {
        match it {
            crosscheck_data::database::System::Sqlite => crosscheck_data::database::System::Sqlite,
            crosscheck_data::database::System::Postgres => crosscheck_data::database::System::Postgres,
            crosscheck_data::database::System::Mysql => crosscheck_data::database::System::Mysql,
            crosscheck_data::database::System::Mongodb => crosscheck_data::database::System::Mongodb,
            other => other,
        }
    }
    implements!(crosscheck_data::database::System: Clone, Copy, Eq, PartialEq, Send, Sync, Unpin, std::fmt::Debug, std::fmt::Display, std::panic::RefUnwindSafe, std::panic::UnwindSafe, std::str::FromStr<Err = crosscheck_data::Error>);
}
