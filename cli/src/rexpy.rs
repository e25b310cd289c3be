//! `cargo crosscheck rexpy`: regular expressions from example strings.

use std::ffi::OsString;
use std::fmt::Write as _;
use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use clap::ArgAction;
use crosscheck_common::atomic;
use crosscheck_data::__private::encoding::{self, Encoding};
use crosscheck_data::rexpy::{self, Dialect, Examples, Lengths, Options, Pattern};

use crate::outcome::Outcome;

const EXAMPLE: &str = "\
Examples:
  cargo crosscheck rexpy postcodes.txt
  cut -d, -f3 orders.csv | cargo crosscheck rexpy --header --coverage";

const DIALECTS: [&str; 4] = ["portable", "java", "posix", "perl"];

/// Infer regular expressions from example strings, one a line
#[derive(clap::Args)]
#[command(after_help = EXAMPLE, disable_help_flag = true, args_override_self = true)]
pub(crate) struct Args {
    /// The examples [default: standard input, also `-`]
    input: Option<PathBuf>,
    /// Where to write the patterns [default: standard output, also `-`]
    output: Option<PathBuf>,
    /// Skip the first line
    #[arg(short = 'h', long)]
    header: bool,
    /// Capture each variable part in a group
    #[arg(short, long)]
    group: bool,
    /// Print each pattern as an escaped, quoted string
    #[arg(short, long)]
    quote: bool,
    /// Write for grep -E, Rust, Python, JavaScript, Java and Perl alike (the default)
    #[arg(long, visible_alias = "grep", overrides_with_all = DIALECTS)]
    portable: bool,
    /// Write for Java: \p{Digit}
    #[arg(long, overrides_with_all = DIALECTS)]
    java: bool,
    #[arg(long, overrides_with_all = DIALECTS, help = "Write for POSIX: [[:digit:]]")]
    posix: bool,
    /// Write for Perl: \d
    #[arg(long, overrides_with_all = DIALECTS)]
    perl: bool,
    /// Count `_` as a letter
    #[arg(short, long, visible_short_alias = '_')]
    underscore: bool,
    /// Count `.` as a letter
    #[arg(short, long, visible_short_alias = '.', visible_alias = "period")]
    dot: bool,
    /// Count `-` as a letter
    #[arg(short, long, visible_aliases = ["hyphen", "dash"])]
    minus: bool,
    /// Let each fragment have any length (also -vlf)
    #[arg(long, overrides_with = "fixed")]
    variable: bool,
    /// Keep the lengths that the examples bear out (the default; also -flf)
    #[arg(long)]
    fixed: bool,
    /// Write at most N patterns; the rarest shapes share the last [default: 20]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    max_patterns: Option<u32>,
    /// Report each pattern's matches, distinct matches, new matches and an example
    #[arg(short, long)]
    coverage: bool,
    /// The input's encoding [default: what its byte-order mark says, else UTF-8, else Windows-1252]
    #[arg(long, value_name = "LABEL")]
    encoding: Option<String>,
    /// Say on standard error what was read; twice, also the coverage
    #[arg(short = 'V', long, action = ArgAction::Count)]
    verbose: u8,
    /// Print the version
    #[arg(short = 'v', long)]
    version: bool,
    /// Print help
    #[arg(short = '?', long, action = ArgAction::Help)]
    help: Option<bool>,
}

/// Rewrites the flags that clap would take for several short ones.
pub(crate) fn respell(arguments: &mut [OsString]) {
    for argument in arguments.iter_mut().take_while(|argument| *argument != "--") {
        match argument.to_str() {
            Some("-vlf") => *argument = "--variable".into(),
            Some("-flf") => *argument = "--fixed".into(),
            _ => {}
        }
    }
}

pub(crate) fn run(args: Args) -> anyhow::Result<Outcome> {
    if args.version {
        say!("cargo-crosscheck rexpy {}", env!("CARGO_PKG_VERSION"));
        return Ok(Outcome::Fine);
    }
    let (input, output) = (file(&args.input), file(&args.output));
    if let (Some(input), Some(Ok(output))) = (input, output.map(fs::canonicalize)) {
        let same = fs::canonicalize(input).is_ok_and(|input| input == output);
        ensure!(!same, "{} is the input; name another file for the patterns", input.display());
    }
    let encoding = args.encoding.as_deref().map(Encoding::for_label).transpose()?;
    let cannot_read = || format!("cannot read {}", input.unwrap_or(Path::new("standard input")).display());
    let bytes = read(input).with_context(cannot_read)?;
    let decoded = encoding::decode(&bytes, encoding).with_context(cannot_read)?;
    let examples: Examples = lines(&decoded.text).skip(usize::from(args.header)).collect();

    let patterns = args.options().infer(&examples);
    if args.verbose > 0 {
        note!(
            "examples: {}, distinct: {}, patterns: {}",
            examples.total(),
            examples.distinct(),
            patterns.len()
        );
    } else if patterns.is_empty() {
        note!("note: there are no examples, so no patterns");
    }
    let written: Vec<String> =
        patterns.iter().map(|p| if args.quote { quoted(&p.to_string()) } else { p.to_string() }).collect();
    if let Some(path) = output {
        let text: String = written.iter().flat_map(|pattern| [pattern, "\n"]).collect();
        atomic::write(path, text).with_context(|| format!("cannot write {}", path.display()))?;
    } else if !args.coverage {
        written.iter().for_each(|pattern| say!("{pattern}"));
    }
    if args.coverage {
        say!("{}", report(&patterns, &written, &examples));
    } else if args.verbose > 1 {
        note!("{}", report(&patterns, &written, &examples));
    }
    Ok(Outcome::Fine)
}

impl Args {
    fn options(&self) -> Options {
        let dialects = [(self.java, Dialect::Java), (self.posix, Dialect::Posix), (self.perl, Dialect::Perl)];
        let letters = [(self.underscore, '_'), (self.dot, '.'), (self.minus, '-')];
        let options = Options::new()
            .dialect(dialects.into_iter().find_map(chosen).unwrap_or_default())
            .letters(letters.into_iter().filter_map(chosen))
            .lengths(if self.variable { Lengths::Variable } else { Lengths::Fixed })
            .group(self.group);
        match self.max_patterns {
            Some(most) => options.max_patterns(most as usize),
            None => options,
        }
    }
}

fn chosen<T>((flag, value): (bool, T)) -> Option<T> {
    flag.then_some(value)
}

fn file(argument: &Option<PathBuf>) -> Option<&Path> {
    argument.as_deref().filter(|path| *path != "-")
}

fn read(input: Option<&Path>) -> io::Result<Vec<u8>> {
    let Some(path) = input else {
        let mut bytes = Vec::new();
        return io::stdin().read_to_end(&mut bytes).map(|_| bytes);
    };
    fs::read(path)
}

/// The lines, whichever system's line ends they have. Blank lines at either end of the file are no examples.
fn lines(text: &str) -> impl Iterator<Item = &str> {
    let end = if text.contains('\n') { '\n' } else { '\r' };
    text.trim_matches(['\r', '\n']).split_terminator(end).map(|line| line.trim_end_matches('\r'))
}

/// A string literal that JSON, Python, Java and JavaScript read alike, as does Rust but for control characters.
fn quoted(text: &str) -> String {
    let escape = |c: char| match c {
        '"' | '\\' => format!("\\{c}"),
        '\t' => r"\t".to_owned(),
        '\r' => r"\r".to_owned(),
        _ if c.is_control() => format!("\\u{:04x}", c as u32),
        _ => c.to_string(),
    };
    format!("\"{}\"", text.chars().map(escape).collect::<String>())
}

fn report(patterns: &[Pattern], written: &[String], examples: &Examples<'_>) -> String {
    let width =
        written.iter().map(|pattern| pattern.chars().count()).fold("pattern".len(), usize::max).min(100);
    let mut table = format!("{:>8} {:>8} {:>8}  {:width$}  example", "matches", "distinct", "new", "pattern");
    for (pattern, row) in written.iter().zip(rexpy::coverage(patterns, examples)) {
        let example = row.example.map(quoted).unwrap_or_default();
        let counts = format!("{:8} {:8} {:8}", row.matches, row.distinct_matches, row.new_matches);
        write!(table, "\n{counts}  {pattern:width$}  {example}").expect("a string takes any text");
    }
    table
}
