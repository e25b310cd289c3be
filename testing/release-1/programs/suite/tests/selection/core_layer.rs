#[test(marks(codegen_independent))]
fn declares() {}
