//! Finds in a crate's text the tests whose attribute may come down to the built-in `#[test]`.
//!
//! Under `harness = false` Rust drops those and leaves no trace, so `main!` lists them from the text, and the
//! harness fails each one that was not registered. Their `cfg` conditions are left to the compiler.

mod tokens;

use std::cell::OnceCell;
use std::fs;
use std::ops::Range;
use std::path::{Path, PathBuf};

use self::tokens::{Token, split};

/// How the paths of such attributes end.
const NAMES: [&str; 7] =
    ["test", "test_case", "test_matrix", "quickcheck", "proptest", "gtest", "parameterized"];

/// Deeper than this, a file must be including itself.
const MOST_FILES_DEEP: usize = 64;

/// The expression `&[(path, attribute, file, first line, last line)]`.
pub(crate) fn list(root: &Path) -> String {
    let text = fs::read_to_string(root).unwrap_or_default();
    let has_alias = |name: &str| {
        let line = format!("extern crate crosscheck_std as {name};");
        text.match_indices(&line).any(|(at, _)| !text[..at].rsplit('\n').next().unwrap_or("").contains("//"))
    };
    let mut finder = Finder { has_core: has_alias("core"), has_std: has_alias("std"), ..Finder::default() };
    // Unlike `main!`, this macro does not ask for the import that makes a bare `#[test]` ours.
    let lacks_prelude = text.contains("crosscheck::doctests!(") && !text.contains("macro_use");
    finder.file(root, Module { children: folder(root), lacks_prelude, ..Module::default() });
    if finder.found.is_empty() {
        return "&[]".to_owned();
    }
    // The list repeats the crate's conditions, and would repeat any warning about them.
    let head = "#[allow(unexpected_cfgs)] const LIST: &[(&str, &str, &str, u32, u32)]";
    format!("{{ {head} = &[{}]; LIST }}", finder.found)
}

#[derive(Default)]
struct Finder {
    /// Whether `::core` and `::std` lead to our attribute.
    has_core: bool,
    has_std: bool,
    /// The crate's own macros that write such a test, each with the attribute.
    macros: Vec<(String, String)>,
    found: String,
}

#[derive(Clone, Default)]
struct Module {
    /// Empty, or ending in `::`.
    path: String,
    /// As `#[cfg(…)]` attributes.
    conditions: String,
    /// The folder of its modules' files.
    children: PathBuf,
    is_inline: bool,
    lacks_prelude: bool,
    /// The names under which it imports such attributes, each with the path.
    imports: Vec<(String, String)>,
    depth: usize,
}

struct File<'a> {
    path: &'a Path,
    text: &'a str,
    /// Their offsets, found when a first test is.
    line_ends: OnceCell<Vec<usize>>,
}

struct Attribute {
    path: String,
    /// What follows the path.
    arguments: String,
    /// Those of any `cfg_attr` around it, as `#[cfg(…)]` attributes.
    conditions: String,
    start: usize,
}

impl Finder {
    fn file(&mut self, path: &Path, mut module: Module) {
        let text = fs::read_to_string(path).unwrap_or_default();
        let signs =
            ["mod ", "include!", "::test", "_test", " test,", " test}", "{test", "no_implicit_prelude"];
        let may_hold_any = module.lacks_prelude
            || !self.macros.is_empty()
            || signs.iter().chain(&NAMES[1..]).any(|sign| text.contains(sign));
        if may_hold_any && module.depth < MOST_FILES_DEEP {
            (module.depth, module.is_inline) = (module.depth + 1, false);
            let code = text.trim_start_matches('\u{feff}');
            self.items(&File { path, text: code, line_ends: OnceCell::new() }, &split(code, 0), module);
        }
    }

    fn items(&mut self, file: &File<'_>, tokens: &[Token<'_>], mut module: Module) {
        for (at, _) in tokens.iter().enumerate().filter(|(_, token)| token.text == "use") {
            let length = tokens[at..].iter().position(|token| token.text == ";").unwrap_or(1);
            imports(&tokens[at + 1..at + length], "", &mut module.imports);
        }
        let (mut rest, mut attributes) = (tokens, Vec::new());
        loop {
            match rest {
                [] => return,
                [hash, bang, list, later @ ..] if hash.text == "#" && bang.text == "!" => {
                    module.apply(&Attribute::all(file, &list.inside(), ""));
                    rest = later;
                }
                [hash, list, later @ ..] if hash.text == "#" => {
                    attributes.extend(Attribute::all(file, &list.inside(), ""));
                    rest = later;
                }
                _ => {
                    let end = rest.iter().position(|token| token.text == ";" || token.is_group('{'));
                    let (item, later) = rest.split_at(end.map_or(rest.len(), |end| end + 1));
                    self.item(file, item, &std::mem::take(&mut attributes), &module);
                    rest = later;
                }
            }
        }
    }

    fn item(&mut self, file: &File<'_>, item: &[Token<'_>], attributes: &[Attribute], module: &Module) {
        let own = || {
            let mut own = module.clone();
            own.apply(attributes);
            own
        };
        let after = |word: &str| item.iter().position(|token| token.text == word).map(|at| &item[at + 1..]);
        let range = item[0].start..item[item.len() - 1].range().end;
        if let Some([name, end]) = after("mod") {
            self.module(file, name.text, end, attributes, own());
        } else if let Some([name, ..]) = after("fn") {
            // rstest_reuse copies a template's attributes to other functions.
            let is_template = attributes.iter().any(|attribute| last(&attribute.path) == "template");
            for attribute in attributes.iter().filter(|_| !is_template) {
                if let Some(path) = self.dropping(&attribute.path, module) {
                    let range = attribute.start..range.end;
                    let mut own = own();
                    own.conditions += &attribute.conditions;
                    self.add(file, name.text, &path, range, &own);
                }
            }
        } else if let Some([_, name, rules, ..]) = after("macro_rules") {
            self.macros.retain(|(known, _)| known != name.text);
            let rules = rules.inside();
            // With several rules or a condition, the text cannot tell whether a call makes a test.
            if let [_, _, _, body] | [_, _, _, body, _] = &rules[..]
                && !body.text.contains("cfg")
                && let Some(path) = self.dropping_within(file, body, module)
            {
                self.macros.push((name.text.to_owned(), path));
            }
        } else if let [name, bang, list, ..] = item
            && bang.text == "!"
        {
            let arguments = list.inside();
            if let ("include", [path]) = (name.text, &arguments[..]) {
                let path = folder(file.path).join(path.text.trim_matches('"'));
                self.file(&path, Module { children: folder(&path), ..own() });
            } else if let Some((_, path)) = self.macros.iter().find(|(known, _)| known == name.text).cloned()
            {
                let first = arguments.first().map_or("", |first| first.text.lines().next().unwrap_or(""));
                self.add(file, &format!("{}!({first})", name.text), &path, range, &own());
            }
        }
    }

    fn module(
        &mut self,
        file: &File<'_>,
        name: &str,
        end: &Token<'_>,
        attributes: &[Attribute],
        mut own: Module,
    ) {
        let given = attributes.iter().find(|attribute| attribute.path == "path");
        if given.is_some_and(|given| !given.conditions.is_empty()) {
            return;
        }
        let base = if own.is_inline { own.children.clone() } else { folder(file.path) };
        let given = given.map(|given| base.join(given.arguments.trim_matches(['=', ' ', '"'])));
        own.path += &format!("{name}::");
        // No glob can bring in `test`.
        own.imports.retain(|(name, _)| name != "test");
        own.children.push(name.trim_start_matches("r#"));
        if end.is_group('{') {
            let children = given.unwrap_or(own.children);
            self.items(file, &end.inside(), Module { children, is_inline: true, ..own });
        } else if let Some(path) = given {
            self.file(&path, Module { children: folder(&path), ..own });
        } else {
            let beside = own.children.with_extension("rs");
            self.file(&if beside.is_file() { beside } else { own.children.join("mod.rs") }, own);
        }
    }

    /// The attribute's full path, if a test that bears it may be dropped.
    fn dropping(&self, written: &str, module: &Module) -> Option<String> {
        let imported = module.imports.iter().rfind(|(name, _)| name == written);
        let path = imported.map_or(written, |(_, path)| path);
        let is_dropped = match path {
            "test" => module.lacks_prelude,
            _ if path.starts_with("std::prelude::") => !self.has_std,
            _ => !self.has_core && !path.starts_with("crosscheck::"),
        };
        (is_dropped && makes_a_test(path)).then(|| path.to_owned())
    }

    fn dropping_within(&self, file: &File<'_>, group: &Token<'_>, module: &Module) -> Option<String> {
        group.inside().windows(2).find_map(|pair| match pair {
            [hash, list] if hash.text == "#" => {
                self.dropping(&Attribute::all(file, &list.inside(), "").first()?.path, module)
            }
            [_, inner] if inner.is_group('(') || inner.is_group('{') => {
                self.dropping_within(file, inner, module)
            }
            _ => None,
        })
    }

    fn add(&mut self, file: &File<'_>, name: &str, attribute: &str, range: Range<usize>, module: &Module) {
        let ends = file.line_ends.get_or_init(|| file.text.match_indices('\n').map(|(at, _)| at).collect());
        let [first, last] =
            [range.start, range.end].map(|offset| 1 + ends.partition_point(|end| *end < offset));
        let (path, file) = (format!("{}{name}", module.path), file.path.to_string_lossy());
        self.found += &format!("{}({path:?}, {attribute:?}, {file:?}, {first}, {last}),", module.conditions);
    }
}

impl Module {
    fn apply(&mut self, attributes: &[Attribute]) {
        for Attribute { path, arguments, conditions, .. } in attributes {
            match path.as_str() {
                // Under `cfg_attr` it counts too: a test that may be off must not fail.
                "cfg" => self.conditions += &format!("#[cfg{arguments}]"),
                "no_implicit_prelude" => self.lacks_prelude |= conditions.is_empty(),
                _ => {}
            }
        }
    }
}

impl Attribute {
    /// The attribute that these tokens spell, or those that its `cfg_attr` stands for.
    fn all(file: &File<'_>, tokens: &[Token<'_>], conditions: &str) -> Vec<Attribute> {
        let text = |tokens: &[Token<'_>]| match tokens {
            [] => "",
            [first, ..] => &file.text[first.start..tokens[tokens.len() - 1].range().end],
        };
        let length = tokens.iter().take_while(|token| token.text != "=" && !token.is_group('(')).count();
        let path: String = tokens[..length].iter().map(|token| token.text).collect();
        if let ("cfg_attr", [_, list]) = (path.as_str(), tokens) {
            let list = list.inside();
            let mut parts = list.split(|token| token.text == ",");
            let conditions = format!("{conditions}#[cfg({})]", text(parts.next().unwrap_or_default()));
            return parts.flat_map(|part| Attribute::all(file, part, &conditions)).collect();
        }
        let attribute = |first: &Token<'_>| Attribute {
            path: path.trim_start_matches(':').to_owned(),
            arguments: text(&tokens[length..]).to_owned(),
            conditions: conditions.to_owned(),
            start: first.start,
        };
        Vec::from_iter(tokens.first().map(attribute))
    }
}

/// Adds the name and path of each such attribute that the tree of a `use` declaration brings in.
fn imports(tree: &[Token<'_>], prefix: &str, found: &mut Vec<(String, String)>) {
    let mut parts = tree.split(|token| token.text == "as");
    let (own, alias) = (parts.next().unwrap_or_default(), parts.next().and_then(<[_]>::first));
    let words = own.iter().take_while(|token| !token.is_group('{')).map(|token| token.text);
    let path = prefix.to_owned() + words.collect::<String>().trim_start_matches(':');
    if let Some(list) = own.last().filter(|token| token.is_group('{')) {
        list.inside().split(|token| token.text == ",").for_each(|tree| imports(tree, &path, found));
    } else if makes_a_test(&path) {
        found.push((alias.map_or(last(&path), |alias| alias.text).to_owned(), path));
    }
}

fn makes_a_test(attribute: &str) -> bool {
    let name = last(attribute);
    // That one makes none for a platform on which the harness runs.
    NAMES.contains(&name) || (name.ends_with("_test") && name != "wasm_bindgen_test")
}

fn last(path: &str) -> &str {
    path.rsplit("::").next().unwrap_or(path)
}

fn folder(file: &Path) -> PathBuf {
    file.parent().unwrap_or(file).to_owned()
}
