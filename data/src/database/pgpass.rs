//! The password that PostgreSQL's own clients would use: `PGPASSWORD`, or else a line of the password file.

use std::path::PathBuf;
use std::{env, fs};

use crate::error::{Error, Result};

/// `wanted` is the host, port, database and user. The error says why a file that is there was not used.
pub(super) fn password(wanted: [&str; 4]) -> Result<Option<String>> {
    if let Some(password) = env::var("PGPASSWORD").ok().filter(|password| !password.is_empty()) {
        return Ok(Some(password));
    }
    let Some(path) = file().filter(|path| path.is_file()) else { return Ok(None) };
    #[cfg(unix)]
    if std::os::unix::fs::MetadataExt::mode(&path.metadata()?) & 0o077 != 0 {
        return Err(
            Error::new("it is not used, since others may read it; `chmod 600` mends that").in_file(&path)
        );
    }
    let bytes = fs::read(&path).map_err(|error| Error::from(error).in_file(&path))?;
    Ok(find(&String::from_utf8_lossy(&bytes), wanted))
}

fn file() -> Option<PathBuf> {
    let usual = || match cfg!(windows) {
        true => Some(PathBuf::from(env::var_os("APPDATA")?).join("postgresql/pgpass.conf")),
        false => Some(env::home_dir()?.join(".pgpass")),
    };
    env::var_os("PGPASSFILE").filter(|path| !path.is_empty()).map(PathBuf::from).or_else(usual)
}

fn find(text: &str, wanted: [&str; 4]) -> Option<String> {
    // A socket goes by its folder, and by `localhost`.
    let fits = |place: usize, own: &str| {
        own == wanted[place] || (place == 0 && wanted[0].starts_with('/') && own == "localhost")
    };
    text.lines().filter(|line| !line.starts_with('#')).find_map(|line| {
        let mut fields = fields(line).into_iter();
        let is_for_us = (0..4).all(|place| {
            fields.next().is_some_and(|(own, has_escape)| (own == "*" && !has_escape) || fits(place, &own))
        });
        fields.next().filter(|_| is_for_us).map(|(password, _)| password)
    })
}

/// The parts between colons, and whether each had a backslash, which makes the next character plain.
fn fields(line: &str) -> Vec<(String, bool)> {
    let (mut fields, mut field, mut characters) = (Vec::new(), (String::new(), false), line.chars());
    while let Some(character) = characters.next() {
        match character {
            ':' => fields.push(std::mem::take(&mut field)),
            '\\' => {
                field.0.push(characters.next().unwrap_or('\\'));
                field.1 = true;
            }
            _ => field.0.push(character),
        }
    }
    fields.push(field);
    fields
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_line_that_fits_gives_the_password() {
        let text = "#*:*:*:*:no\nshort:line\n\\*:*:*:*:no\ndb:5432:shop:ann:a\\:b\\\\c:rest\r\nlocalhost:*:*:ann:near\n*:*:*:bob:any";
        for (wanted, expected) in [
            (["db", "5432", "shop", "ann"], Some("a:b\\c")),
            (["db", "5433", "shop", "ann"], None),
            (["/run/postgresql", "1", "x", "ann"], Some("near")),
            (["db", "1", "x", "bob"], Some("any")),
        ] {
            assert_eq!(find(text, wanted).as_deref(), expected, "{wanted:?}");
        }
    }
}
