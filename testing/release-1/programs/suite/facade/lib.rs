pub fn array() {}
