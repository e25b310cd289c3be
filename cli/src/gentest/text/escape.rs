//! Constant text as part of a regex.

/// Escapes no more than a regex needs outside a class, so that patterns stay readable.
pub(in crate::gentest) fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for c in text.chars() {
        if r"\.+*?()|[]{}^$".contains(c) {
            escaped.push('\\');
        }
        escaped.push(c);
    }
    escaped
}
