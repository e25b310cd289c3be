//! The paths that a source file writes, each with the scope that gives its names their meaning.

use super::tokens::{Kind, Token, tokens};

/// Keywords that can stand before a path's leading `::`, and so must not be taken for its first segment.
const KEYWORDS: &[&str] = &[
    "as", "break", "const", "dyn", "else", "for", "if", "impl", "in", "let", "match", "move", "mut", "pub",
    "return", "static", "unsafe", "where", "while",
];

#[derive(Clone, Copy)]
pub(super) struct Segment<'a> {
    pub(super) name: &'a str,
    pub(super) line: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role<'a> {
    /// An import that binds this name.
    Import(&'a str),
    /// An import that ends in `*`.
    Glob,
    /// A path in an expression, type, pattern or attribute.
    Inline,
    /// A single name used as a type or called, which a glob may have brought in.
    Bare,
}

pub(super) struct WrittenPath<'a> {
    pub(super) segments: Vec<Segment<'a>>,
    /// It begins with `::` or follows `extern crate`, so no local name shadows it.
    pub(super) external: bool,
    pub(super) role: Role<'a>,
    pub(super) scope: usize,
}

/// A module, or a pair of braces within one.
pub(super) struct Scope<'a> {
    /// The scope whose names it also sees. A module has none.
    pub(super) outer: Option<usize>,
    /// The path of the module that it is or lies in, from `crate`.
    pub(super) module: Vec<&'a str>,
    /// The modules and types that it declares.
    pub(super) items: Vec<&'a str>,
    /// Its imports, as indices of paths.
    pub(super) imports: Vec<usize>,
}

pub(super) struct Outline<'a> {
    pub(super) scopes: Vec<Scope<'a>>,
    pub(super) paths: Vec<WrittenPath<'a>>,
}

impl<'a> Outline<'a> {
    /// Reads `source`, the file of the module `module`.
    pub(super) fn of(source: &'a str, module: Vec<&'a str>) -> Outline<'a> {
        let outline = Outline { scopes: Vec::new(), paths: Vec::new() };
        let mut reader = Reader { tokens: tokens(source), at: 0, open: Vec::new(), outline };
        reader.enter(None, module);
        while reader.at < reader.tokens.len() {
            reader.step();
        }
        reader.outline
    }
}

struct Reader<'a> {
    tokens: Vec<Token<'a>>,
    at: usize,
    open: Vec<usize>,
    outline: Outline<'a>,
}

impl<'a> Reader<'a> {
    fn peek(&self, ahead: usize) -> Kind<'a> {
        self.tokens.get(self.at + ahead).map_or(Kind::Other(';'), |token| token.kind)
    }

    fn scope(&self) -> usize {
        self.open[self.open.len() - 1]
    }

    fn enter(&mut self, outer: Option<usize>, module: Vec<&'a str>) {
        self.open.push(self.outline.scopes.len());
        self.outline.scopes.push(Scope { outer, module, items: Vec::new(), imports: Vec::new() });
    }

    fn record(&mut self, segments: Vec<Segment<'a>>, external: bool, role: Role<'a>) {
        let scope = self.scope();
        if matches!(role, Role::Import(_) | Role::Glob) {
            self.outline.scopes[scope].imports.push(self.outline.paths.len());
        }
        self.outline.paths.push(WrittenPath { segments, external, role, scope });
    }

    fn step(&mut self) {
        let scope = self.scope();
        match (self.peek(0), self.peek(1)) {
            (Kind::Name("use"), next) if next != Kind::Other('<') => self.import(1, false),
            (Kind::Name("extern"), Kind::Name("crate")) => self.import(2, true),
            (Kind::Name(keyword @ ("mod" | "struct" | "enum" | "trait")), Kind::Name(name)) => {
                self.outline.scopes[scope].items.push(name);
                self.at += 2;
                if keyword == "mod" && self.peek(0) == Kind::Other('{') {
                    self.enter(None, [&self.outline.scopes[scope].module[..], &[name]].concat());
                    self.at += 1;
                }
            }
            (Kind::Name("fn") | Kind::Other('$'), Kind::Name(_)) if self.peek(2) != Kind::Separator => {
                self.at += 2
            }
            (Kind::Name(name), _) if !KEYWORDS.contains(&name) => self.inline(),
            (other, _) => {
                if other == Kind::Other('{') {
                    self.enter(Some(scope), self.outline.scopes[scope].module.clone());
                } else if other == Kind::Other('}') && self.open.len() > 1 {
                    self.open.pop();
                }
                self.at += 1;
            }
        }
    }

    fn inline(&mut self) {
        let before = self.at.checked_sub(1).map(|at| self.tokens[at].kind);
        let mut segments = Vec::new();
        let mut after = self.at;
        while let Kind::Name(name) = self.peek(0) {
            segments.push(Segment { name, line: self.tokens[self.at].line });
            self.at += 1;
            after = self.at;
            if self.peek(0) != Kind::Separator {
                break;
            }
            self.at += 1;
            if self.peek(0) == Kind::Other('<') {
                segments.extend(self.after_generics());
            }
        }
        self.at = after;
        let used = segments[0].name.starts_with(char::is_uppercase)
            || matches!(self.peek(0), Kind::Other('(' | '!') | Kind::Separator);
        if segments.len() > 1 {
            self.record(segments, before == Some(Kind::Separator), Role::Inline);
        } else if used && !matches!(before, Some(Kind::Other('.') | Kind::Separator)) {
            self.record(segments, false, Role::Bare);
        }
    }

    /// The `new` of `<T>::new`. It only looks ahead, as the generic arguments hold paths of their own.
    fn after_generics(&self) -> Option<Segment<'a>> {
        let mut depth = 0;
        for ahead in 0..256 {
            match self.peek(ahead) {
                Kind::Other('<') => depth += 1,
                Kind::Other('>') if self.peek(ahead - 1) != Kind::Other('-') => depth -= 1,
                _ => {}
            }
            if depth == 0 {
                let (Kind::Separator, Kind::Name(name)) = (self.peek(ahead + 1), self.peek(ahead + 2)) else {
                    break;
                };
                return Some(Segment { name, line: self.tokens[self.at + ahead + 2].line });
            }
        }
        None
    }

    /// Reads a tree of imports that starts `keywords` tokens ahead, one path for each leaf.
    fn import(&mut self, keywords: usize, always_external: bool) {
        self.at += keywords;
        let (mut path, mut groups) = (Vec::<Segment<'a>>::new(), Vec::new());
        let (mut external, mut role) = (always_external, None);
        loop {
            match (self.peek(0), self.peek(1)) {
                (Kind::Name("as"), Kind::Name(alias)) => {
                    role = Some(Role::Import(alias));
                    self.at += 1;
                }
                (Kind::Name("self"), _) if !path.is_empty() => {
                    role = Some(Role::Import(path[path.len() - 1].name))
                }
                (Kind::Name(name), _) => {
                    path.push(Segment { name, line: self.tokens[self.at].line });
                    role = Some(Role::Import(name));
                }
                (Kind::Separator, _) => external |= path.is_empty(),
                (Kind::Other('*'), _) => role = Some(Role::Glob),
                (Kind::Other('{'), _) => {
                    // The shared part counts even if the group is empty, or a macro fills it.
                    if role.take().is_some() && !path.is_empty() {
                        self.record(path.clone(), external, Role::Inline);
                    }
                    groups.push((path.len(), external));
                }
                (Kind::Other('$'), _) => {}
                (end, _) => {
                    if let Some(role) = role.take().filter(|_| !path.is_empty()) {
                        self.record(path.clone(), external, role);
                    }
                    match (end, groups.last()) {
                        (Kind::Other('}'), Some(_)) => drop(groups.pop()),
                        (Kind::Other(','), Some(&(shared, was_external))) => {
                            path.truncate(shared);
                            external = was_external;
                        }
                        // A macro's repetition, `{$($name),*}`, leaves braces open for the caller to close.
                        _ => {
                            let (scope, module) =
                                (self.scope(), self.outline.scopes[self.scope()].module.clone());
                            return groups.iter().for_each(|_| self.enter(Some(scope), module.clone()));
                        }
                    }
                }
            }
            self.at += 1;
        }
    }
}
