//! A pattern as a tree, before any dialect.

use super::class::{Class, Kinds};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Node {
    Literal(String),
    Run(Class, Count),
    /// Any characters; of those that end a line, only the ones listed.
    Anything(Vec<char>, Count),
    /// One of several sequences, so many times.
    Group(Vec<Vec<Node>>, Count),
}

/// How many times something repeats.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Count {
    pub(super) min: usize,
    pub(super) max: Option<usize>,
}

impl Count {
    pub(super) const ONCE: Count = Count { min: 1, max: Some(1) };
    pub(super) const OPTIONAL: Count = Count { min: 0, max: Some(1) };
    pub(super) const SOME: Count = Count { min: 1, max: None };
    pub(super) const ANY: Count = Count { min: 0, max: None };

    /// POSIX promises no bound above this.
    const LARGEST: usize = 255;

    pub(super) fn new(min: usize, max: Option<usize>) -> Count {
        Count { min: min.min(Count::LARGEST), max: max.filter(|max| *max <= Count::LARGEST) }
    }
}

impl Node {
    /// `nodes`, repeated `count` times.
    pub(super) fn repeat(nodes: Vec<Node>, count: Count) -> Node {
        match &nodes[..] {
            [Node::Run(class, Count { min: 1, max })] if count == Count::OPTIONAL => {
                Node::Run(class.clone(), Count { min: 0, max: *max })
            }
            [Node::Literal(text)] if text.chars().count() == 1 => {
                Node::Run(Class { kinds: Kinds::NONE, listed: text.chars().collect() }, count)
            }
            [Node::Group(choices, Count::ONCE)] => Node::Group(choices.clone(), count),
            _ => Node::Group(vec![nodes], count),
        }
    }

    /// How many groups it holds, itself included.
    pub(super) fn groups(&self) -> usize {
        match self {
            Node::Group(choices, Count::ONCE) => choices.iter().flatten().map(Node::groups).sum(),
            Node::Group(choices, _) => 1 + choices.iter().flatten().map(Node::groups).sum::<usize>(),
            _ => 0,
        }
    }

    fn kinds(&self) -> Kinds {
        match self {
            Node::Run(class, _) => class.kinds,
            Node::Group(choices, _) => {
                choices.iter().flatten().fold(Kinds::NONE, |all, node| all | node.kinds())
            }
            Node::Literal(_) | Node::Anything(..) => Kinds::NONE,
        }
    }
}

/// Finishes a pattern. Where one word has accents, the others may have them too.
pub(super) fn tidy(mut nodes: Vec<Node>) -> Vec<Node> {
    if nodes.iter().any(|node| node.kinds().meets(Kinds::WIDE_LOWER | Kinds::WIDE_UPPER)) {
        allow_accents(&mut nodes);
    }
    nodes
}

fn allow_accents(nodes: &mut [Node]) {
    let mut before_lower = false;
    for node in nodes.iter_mut().rev() {
        let lower = Kinds::ASCII_LOWER.within(node.kinds());
        match node {
            // Capitals that start no word are a code.
            Node::Run(class, _) if lower || before_lower => class.kinds = class.kinds.cases(),
            Node::Group(choices, _) => choices.iter_mut().for_each(|choice| allow_accents(choice)),
            _ => {}
        }
        before_lower = lower;
    }
}
