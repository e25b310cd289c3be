//! The signatures and trait implementations of the items in `crosscheck_data::rexpy`.

mod coverage_struct {
    fn field_matches<'a>(it: crosscheck_data::rexpy::Coverage<'a>) -> u64 {
        it.matches
    }
    fn field_distinct_matches<'a>(it: crosscheck_data::rexpy::Coverage<'a>) -> u64 {
        it.distinct_matches
    }
    fn field_new_matches<'a>(it: crosscheck_data::rexpy::Coverage<'a>) -> u64 {
        it.new_matches
    }
    fn field_example<'a>(it: crosscheck_data::rexpy::Coverage<'a>) -> Option<&'a str> {
        it.example
    }
    fn traits_4<'a>(
        it: Box<crosscheck_data::rexpy::Coverage<'a>>,
    ) -> Box<
        impl Clone
        + Default
        + Eq
        + PartialEq
        + Send
        + Sync
        + Unpin
        + std::fmt::Debug
        + std::panic::RefUnwindSafe
        + std::panic::UnwindSafe
        + ?Sized,
    > {
        it
    }
}

fn coverage<'a>(
    patterns: &[crosscheck_data::rexpy::Pattern],
    examples: &crosscheck_data::rexpy::Examples<'a>,
) -> Vec<crosscheck_data::rexpy::Coverage<'a>> {
    crosscheck_data::rexpy::coverage(patterns, examples)
}
mod dialect_enum {
    fn variants(it: crosscheck_data::rexpy::Dialect) -> crosscheck_data::rexpy::Dialect {
        match it {
            crosscheck_data::rexpy::Dialect::Portable => crosscheck_data::rexpy::Dialect::Portable,
            crosscheck_data::rexpy::Dialect::Java => crosscheck_data::rexpy::Dialect::Java,
            crosscheck_data::rexpy::Dialect::Posix => crosscheck_data::rexpy::Dialect::Posix,
            crosscheck_data::rexpy::Dialect::Perl => crosscheck_data::rexpy::Dialect::Perl,
            other => other,
        }
    }
    implements!(crosscheck_data::rexpy::Dialect: Clone, Copy, Default, Eq, PartialEq, Send, Sync, Unpin, std::fmt::Debug, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
}

mod lengths_enum {
    fn variants(it: crosscheck_data::rexpy::Lengths) -> crosscheck_data::rexpy::Lengths {
        match it {
            crosscheck_data::rexpy::Lengths::Fixed => crosscheck_data::rexpy::Lengths::Fixed,
            crosscheck_data::rexpy::Lengths::Variable => crosscheck_data::rexpy::Lengths::Variable,
            other => other,
        }
    }
    implements!(crosscheck_data::rexpy::Lengths: Clone, Copy, Default, Eq, PartialEq, Send, Sync, Unpin, std::fmt::Debug, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
}

fn infer<'a>(examples: impl IntoIterator<Item = &'a str>) -> Vec<String> {
    crosscheck_data::rexpy::infer(examples)
}
mod examples_struct {
    fn distinct(this: &crosscheck_data::rexpy::Examples<'_>) -> usize {
        <crosscheck_data::rexpy::Examples<'_>>::distinct(this)
    }
    fn total(this: &crosscheck_data::rexpy::Examples<'_>) -> u64 {
        <crosscheck_data::rexpy::Examples<'_>>::total(this)
    }
    fn traits_2<'a>(
        it: Box<crosscheck_data::rexpy::Examples<'a>>,
    ) -> Box<
        impl Clone
        + Default
        + FromIterator<&'a str>
        + FromIterator<(&'a str, u64)>
        + Send
        + Sync
        + Unpin
        + std::fmt::Debug
        + std::panic::RefUnwindSafe
        + std::panic::UnwindSafe
        + ?Sized,
    > {
        it
    }
}

mod options_struct {
    fn new() -> crosscheck_data::rexpy::Options {
        crosscheck_data::rexpy::Options::new()
    }
    fn dialect(
        this: crosscheck_data::rexpy::Options,
        dialect: crosscheck_data::rexpy::Dialect,
    ) -> crosscheck_data::rexpy::Options {
        crosscheck_data::rexpy::Options::dialect(this, dialect)
    }
    fn group(this: crosscheck_data::rexpy::Options, group: bool) -> crosscheck_data::rexpy::Options {
        crosscheck_data::rexpy::Options::group(this, group)
    }
    fn letters(
        this: crosscheck_data::rexpy::Options,
        letters: impl IntoIterator<Item = char>,
    ) -> crosscheck_data::rexpy::Options {
        crosscheck_data::rexpy::Options::letters(this, letters)
    }
    fn lengths(
        this: crosscheck_data::rexpy::Options,
        lengths: crosscheck_data::rexpy::Lengths,
    ) -> crosscheck_data::rexpy::Options {
        crosscheck_data::rexpy::Options::lengths(this, lengths)
    }
    fn max_patterns(
        this: crosscheck_data::rexpy::Options,
        max_patterns: usize,
    ) -> crosscheck_data::rexpy::Options {
        crosscheck_data::rexpy::Options::max_patterns(this, max_patterns)
    }
    fn infer(
        this: &crosscheck_data::rexpy::Options,
        examples: &crosscheck_data::rexpy::Examples<'_>,
    ) -> Vec<crosscheck_data::rexpy::Pattern> {
        crosscheck_data::rexpy::Options::infer(this, examples)
    }
    implements!(crosscheck_data::rexpy::Options: Clone, Default, Send, Sync, Unpin, std::fmt::Debug, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
}

mod pattern_struct {
    implements!(crosscheck_data::rexpy::Pattern: Clone, Eq, PartialEq, Send, Sync, Unpin, std::fmt::Debug, std::fmt::Display, std::panic::RefUnwindSafe, std::panic::UnwindSafe);
}
