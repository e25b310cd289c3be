#[test(marks(codegen_independent))]
fn connects() {}
