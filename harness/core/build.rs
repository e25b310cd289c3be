//! Records the platform that is built for, by which the harness finds cargo's target runner for it.

use std::path::Path;
use std::{env, fs};

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-env=CROSSCHECK_TARGET_TRIPLE={}", env::var("TARGET").expect("cargo sets this"));
    let mut cfg = String::new();
    for (name, values) in env::vars_os() {
        let Some(name) = name.to_str().and_then(|name| name.strip_prefix("CARGO_CFG_")) else { continue };
        let (name, values) = (name.to_lowercase(), values.to_string_lossy());
        if values.is_empty() {
            cfg += &format!("{name}\n");
        }
        values.split(',').for_each(|value| cfg += &format!("{name}=\"{value}\"\n"));
    }
    let out = env::var_os("OUT_DIR").expect("cargo sets this");
    fs::write(Path::new(&out).join("cfg.txt"), cfg).expect("cargo's output folder can be written");
}
