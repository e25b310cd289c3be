//! Finds the fenced blocks of a Markdown page, each with what must happen before it.

use std::collections::HashMap;
use std::path::{Component, Path};

use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag, TagEnd};

use super::error::{Mistake, Problem};
use super::transcript::{self, Step};

pub(super) const CONSOLE: &str = "console";

/// Something that is done, unseen, before a block's own commands.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Preparation {
    Script {
        text: String,
        line: usize,
    },
    File {
        path: String,
        content: String,
        line: usize,
    },
    /// A command of the block that this one continues. That block's own case checks its output.
    Replay {
        command: String,
        line: usize,
    },
}

#[derive(Clone, Debug)]
pub(super) struct Fenced {
    /// The first word of its info string, in lower case.
    pub(super) language: String,
    /// The other words.
    pub(super) attributes: Vec<String>,
    pub(super) text: String,
    /// The line of its opening fence, from 1.
    pub(super) line: usize,
    /// The file that a comment says it is.
    pub(super) file: Option<String>,
    /// The heading above it, numbered from the second block on. An update of the page does not change it.
    pub(super) name: String,
    pub(super) skip: Option<String>,
    pub(super) preparations: Vec<Preparation>,
}

impl Fenced {
    /// Its text, read as commands and their output.
    pub(super) fn steps(&self) -> Result<Vec<Step>, Problem> {
        transcript::parse(&self.text, self.line + 1).map_err(|cause| Problem { line: self.line, cause })
    }
}

/// A comment that speaks of the next fenced block.
enum Pending {
    File(String),
    Skip(String),
    Continue,
}

#[derive(Default)]
struct Reader {
    heading: String,
    names: HashMap<(String, String), usize>,
    pending: Vec<(Pending, usize)>,
    /// The page's set-up so far.
    shared: Vec<Preparation>,
    /// All that has happened in the last block's folder, and the set-up since.
    history: Vec<Preparation>,
    language: String,
    seen_console: bool,
    blocks: Vec<Fenced>,
}

pub(super) fn blocks(page: &str, language: &str) -> Result<Vec<Fenced>, Problem> {
    // The parser would find no block in such a page.
    if page.contains('\r') && !page.contains('\n') {
        return Err(Problem { line: 1, cause: Mistake::LoneCarriageReturns });
    }
    let line_starts: Vec<usize> = page.match_indices('\n').map(|(at, _)| at + 1).collect();
    let (mut reader, mut text) =
        (Reader { language: language.to_lowercase(), ..Reader::default() }, String::new());
    let mut open = None;
    for (event, range) in Parser::new_ext(page, Options::ENABLE_TABLES).into_offset_iter() {
        let line = 1 + line_starts.partition_point(|&start| start <= range.start);
        match event {
            Event::Start(Tag::Heading { .. } | Tag::HtmlBlock) => text.clear(),
            Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(info))) => {
                text.clear();
                open = Some(info);
            }
            Event::Text(part) | Event::Code(part) | Event::Html(part) => text += &part,
            Event::InlineHtml(comment) => reader.comments(&comment, line)?,
            Event::End(TagEnd::HtmlBlock) => reader.comments(&text, line)?,
            Event::End(TagEnd::Heading(_)) => reader.heading = slug(&text),
            Event::End(TagEnd::CodeBlock) => {
                if let Some(info) = open.take() {
                    reader.fenced(&info, &text, line)?;
                }
            }
            _ => {}
        }
    }
    match reader.pending.first() {
        Some(&(_, line)) => Err(Problem { line, cause: Mistake::NoBlockFollows }),
        None => Ok(reader.blocks),
    }
}

impl Reader {
    fn comments(&mut self, html: &str, line: usize) -> Result<(), Problem> {
        for (at, _) in html.match_indices("<!--") {
            let comment = html[at + 4..].split("-->").next().unwrap_or_default();
            if let Some(directive) = comment.trim_start().strip_prefix("console:") {
                self.directive(directive.trim(), line + html[..at].matches('\n').count())?;
            }
        }
        Ok(())
    }

    fn directive(&mut self, text: &str, line: usize) -> Result<(), Problem> {
        let (word, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
        let rest = rest.trim().replace("\r\n", "\n");
        let inside = Path::new(&rest).components().all(|part| matches!(part, Component::Normal(_)));
        match (word, rest.is_empty()) {
            ("setup", false) => self.prepare(Preparation::Script { text: rest, line }),
            ("skip", false) => self.pending.push((Pending::Skip(rest), line)),
            ("reset", true) => self.shared.clear(),
            ("continue", true) => self.pending.push((Pending::Continue, line)),
            ("file", false) if inside && !rest.contains('\n') => {
                self.pending.push((Pending::File(rest), line))
            }
            _ => {
                let forms = "`setup COMMANDS`, `file RELATIVE/PATH`, `skip REASON`, `continue` and `reset`";
                return Err(Problem {
                    line,
                    cause: Mistake::UnknownComment { text: text.to_owned(), forms },
                });
            }
        }
        Ok(())
    }

    fn prepare(&mut self, preparation: Preparation) {
        self.shared.push(preparation.clone());
        self.history.push(preparation);
    }

    fn fenced(&mut self, info: &str, text: &str, line: usize) -> Result<(), Problem> {
        let mut words = info.split([',', ' ', '\t']).filter(|word| !word.is_empty()).map(str::to_lowercase);
        let (language, attributes) = (words.next().unwrap_or_default(), words.collect::<Vec<_>>());
        let is_console = language == CONSOLE;
        let mut skip = attributes.iter().any(|word| word == "ignore").then(|| "marked `ignore`".to_owned());
        let (mut continues, mut file) = (false, None);
        for (pending, line) in std::mem::take(&mut self.pending) {
            let misplaced = |cause| Err(Problem { line, cause });
            match pending {
                Pending::File(path) => {
                    file = Some(path.clone());
                    self.prepare(Preparation::File { path, content: text.to_owned(), line });
                }
                _ if !is_console => return misplaced(Mistake::NotConsole),
                Pending::Skip(reason) => skip = Some(reason),
                Pending::Continue if self.seen_console => continues = true,
                Pending::Continue => return misplaced(Mistake::NothingToContinue),
            }
        }
        if !is_console && language != self.language {
            return Ok(());
        }
        let preparations = if continues { self.history.clone() } else { self.shared.clone() };
        let name = self.next_name(&language);
        let block =
            Fenced { language, attributes, text: text.to_owned(), line, file, name, skip, preparations };
        // A skipped command must never run, not even for a later block's sake.
        if is_console && block.skip.is_none() {
            let replay = |step: Step| Preparation::Replay { command: step.command, line: step.line };
            self.history = block.preparations.clone();
            self.history.extend(block.steps().into_iter().flatten().map(replay));
        }
        self.seen_console |= is_console;
        if block.language == self.language {
            self.blocks.push(block);
        }
        Ok(())
    }

    fn next_name(&mut self, language: &str) -> String {
        let heading = if self.heading.is_empty() { "top" } else { &self.heading };
        let count = self.names.entry((language.to_owned(), heading.to_owned())).or_default();
        *count += 1;
        // No heading's name holds a dot, so this meets no other.
        if *count == 1 { heading.to_owned() } else { format!("{heading}.{count}") }
    }
}

fn slug(heading: &str) -> String {
    let words = heading.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join("-").to_lowercase()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn summary(page: &str) -> Vec<String> {
        let preparation = |preparation: &Preparation| match preparation {
            Preparation::Script { text, .. } => format!("setup({text}) "),
            Preparation::File { path, content, .. } => format!("{path}({content:?}) "),
            Preparation::Replay { command, .. } => format!("replay({command}) "),
        };
        let session = |session: Fenced| {
            let before: String = session.preparations.iter().map(preparation).collect();
            let step = &session.steps().unwrap()[0];
            let skip = session.skip.map(|reason| format!(" skip({reason})")).unwrap_or_default();
            format!("{}: {before}{}@{}{skip}", session.name, step.command, step.line)
        };
        blocks(page, CONSOLE).unwrap().into_iter().map(session).collect()
    }

    #[test]
    fn blocks_are_found_wherever_markdown_puts_them() {
        let page = "```console\n$ a\n```\n# Use `it`!\n- item\n\n  ~~~Console\twide\n  $ b\n  ~~~\n\n> ```console\n> $ c\n> ```\n\n\
                    ````markdown\n<!-- console: nonsense -->\n```console\n$ quoted\n```\n````\n```sh\n$ d\n```\n";
        let expected = ["top: a@2", "use-it: b@8", "use-it.2: c@12"];
        assert_eq!(summary(page), expected);
        assert_eq!(summary(&page.replace('\n', "\r\n")), expected);
    }

    #[test]
    fn set_up_serves_all_later_blocks_and_history_only_those_that_continue() {
        let page = "<!-- console: setup\nx=1\n-->\n```console\n$ a\n```\n\
                    <!-- console: skip needs a server -->\n```console\n$ b\n```\n\
                    <!-- console: file in/t.csv -->\n```csv\n1,2\n```\n\
                    <!-- console: continue -->\n```console\n$ c\n```\n```console,ignore\n$ d\n```\n";
        assert_eq!(
            summary(page),
            [
                "top: setup(x=1) a@5",
                "top.2: setup(x=1) b@9 skip(needs a server)",
                "top.3: setup(x=1) replay(a) in/t.csv(\"1,2\\n\") c@17",
                "top.4: setup(x=1) in/t.csv(\"1,2\\n\") d@20 skip(marked `ignore`)",
            ]
        );
    }

    #[test]
    fn line_ends_that_would_hide_every_block_are_refused() {
        assert!(
            blocks("```console\r$ a\r```\r", CONSOLE).unwrap_err().cause.to_string().contains("CR alone")
        );
    }

    #[test]
    fn a_comment_that_would_do_nothing_is_an_error() {
        for (page, cause) in [
            ("<!-- console: skp why -->", "is none of"),
            ("<!-- console: skip -->", "is none of"),
            ("<!-- console: file ../outside -->\n```\n```", "is none of"),
            ("<!-- console: skip why -->", "no fenced block follows"),
            ("<!-- console: skip why -->\n```sh\n```", "not a `console` block"),
            ("<!-- console: continue -->\n```console\n$ a\n```", "no earlier"),
        ] {
            let problem = blocks(&format!("text\n\n{page}"), CONSOLE).unwrap_err();
            assert!(problem.line == 3 && problem.cause.to_string().contains(cause), "{problem:?}");
        }
    }
}
