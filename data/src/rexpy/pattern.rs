//! The result of an inference.

use std::fmt;

use super::dialect::Dialect;
use super::node::Node;

/// An inferred regular expression, anchored at both ends. `Display` writes it in the chosen dialect.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pattern {
    pub(super) nodes: Vec<Node>,
    pub(super) dialect: Dialect,
    pub(super) group: bool,
}

impl fmt::Display for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.dialect.write(&self.nodes, self.group))
    }
}
