//! Compares two CSV files: `cargo run --example compare ACTUAL EXPECTED`.

use std::process::ExitCode;

use crosscheck_data::{Comparison, Result, Table};

fn main() -> Result<ExitCode> {
    let [_, actual, expected] = &Vec::from_iter(std::env::args_os())[..] else {
        eprintln!("usage: compare ACTUAL EXPECTED");
        return Ok(ExitCode::from(2));
    };
    if Comparison::new().surely_match(actual.as_ref(), expected.as_ref(), &Default::default()) {
        return Ok(ExitCode::SUCCESS);
    }
    let difference = Comparison::new().difference(&Table::read(actual)?, &Table::read(expected)?);
    difference.iter().for_each(|difference| println!("{difference}"));
    Ok(ExitCode::from(u8::from(difference.is_some())))
}
