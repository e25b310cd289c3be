// What `main!` is left with when a linker has dropped every registration.
fn main() -> std::process::ExitCode {
    use crosscheck::__private::Origin;
    let origin = Origin { manifest_dir: None, package: None, module: module_path!(), bin: None, integration: true };
    crosscheck::__private::main((), origin)
}
