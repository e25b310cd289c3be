//! Arrays as the text that `numpy.savetxt` writes and `numpy.loadtxt` reads.

use std::fmt::Write;
use std::ops::Range;

use super::error::ArrayError;
use super::stored::{Stored, read_tuple, size_of_shape, tuple};
use crate::assert::flat::Numbers;
use crate::assert::number::{Family, Number, NumberType};
use crate::protocol::difference::{clip, visible};
use crate::support::error::Result;

/// Starts the comment that gives what rows and columns cannot show.
const SHAPE: &str = "# shape: (";

/// Each line holds one row of the last axis, or one element of a vector.
pub(crate) fn write(numbers: &Numbers<'_>, lengths: &[usize]) -> String {
    let mut text = format!("{SHAPE}{}\n", &tuple(lengths)[1..]);
    let width = if let [_, .., last] = lengths { *last } else { 1 };
    for (index, number) in numbers.iter().enumerate() {
        let _ = write!(text, "{}{}", spell(number), if (index + 1) % width == 0 { '\n' } else { ' ' });
    }
    text
}

/// `text` with the numbers at these places, which ascend, replaced.
pub(crate) fn rewrite(text: &str, changes: impl Iterator<Item = (usize, Number)>) -> String {
    let words = Vec::from_iter(lines(text).flat_map(|(_, words)| words));
    let (mut new, mut kept) = (String::new(), 0);
    for (index, number) in changes {
        new += &text[kept..words[index].start];
        new += &spell(number);
        kept = words[index].end;
    }
    new + &text[kept..]
}

/// An `f32` has the digits of its value as `f64`, since a reader cannot know that it is one.
fn spell(number: Number) -> String {
    let float = |value: f64| if value.is_nan() { "nan".to_owned() } else { format!("{value:?}") };
    match number {
        Number::Bool(value) => u8::from(value).to_string(),
        Number::Whole { .. } => number.show(false),
        Number::Real(value) => float(value),
        Number::Complex(real, imaginary) => {
            format!("({}+{}j)", float(real), float(imaginary)).replace("+-", "-")
        }
    }
}

/// The number of each line that has words outside a comment, and where these lie in `text`.
fn lines(text: &str) -> impl Iterator<Item = (usize, Vec<Range<usize>>)> {
    let range = |word: &str| {
        let start = word.as_ptr().addr() - text.as_ptr().addr();
        start..start + word.len()
    };
    let end = if text.contains('\n') { '\n' } else { '\r' };
    let words = move |line: &str| {
        Vec::from_iter(line.split('#').next().unwrap_or(line).split_whitespace().map(range))
    };
    (1..).zip(text.split(end).map(words)).filter(|(_, words)| !words.is_empty())
}

/// Without a comment that gives the shape, one row or one column is a vector, unless a matrix is wanted.
pub(crate) fn read(text: &str, wanted_axes: Option<usize>) -> Result<Stored<'static>> {
    let (mut numbers, mut rows, mut columns) = (Vec::new(), 0, 0);
    for (line, words) in lines(text) {
        for word in words.iter().map(|range| &text[range.clone()]) {
            numbers.push(
                parse(word)
                    .ok_or_else(|| ArrayError::NotANumber { line, word: visible(&clip(word, 40, 0)) })?,
            );
        }
        if rows > 0 && words.len() != columns {
            return Err(ArrayError::UnevenLine { line, found: words.len(), columns }.into());
        }
        (rows, columns) = (rows + 1, words.len());
    }
    let declared = text
        .split(['\n', '\r'])
        .find_map(|line| read_tuple(line.trim().strip_prefix(SHAPE)?.strip_suffix(')')?));
    let lengths = match (declared, wanted_axes) {
        (Some(lengths), _) => {
            let fits_rows = rows == 0 || lengths.len() < 2 || lengths.last() == Some(&columns);
            if size_of_shape(&lengths) != Some(numbers.len()) || !fits_rows {
                return Err(ArrayError::WrongComment { lengths, rows, columns }.into());
            }
            lengths
        }
        (None, Some(0)) if numbers.len() == 1 => Vec::new(),
        (None, axes) if axes != Some(2) && (rows <= 1 || columns == 1) => vec![numbers.len()],
        (None, _) => vec![rows, columns],
    };
    let (of_type, bytes) = pack(&numbers)?;
    Ok(Stored::new(lengths, of_type, bytes.into()))
}

fn parse(word: &str) -> Option<Number> {
    let word = word.strip_prefix('(').and_then(|it| it.strip_suffix(')')).unwrap_or(word);
    let Some(both) = word.strip_suffix('j') else {
        let large = |size| Number::Whole { is_negative: false, size };
        return word
            .parse()
            .map(Number::whole)
            .or_else(|_| word.parse().map(large))
            .ok()
            .or_else(|| word.parse().ok().map(Number::Real));
    };
    let both = both.replace("+-", "-");
    let sign = both.rmatch_indices(['+', '-']).find(|(at, _)| *at > 0 && !both[..*at].ends_with(['e', 'E']));
    let (real, imaginary) = sign.map_or(("0", &*both), |(at, _)| both.split_at(at));
    Some(Number::Complex(real.parse().ok()?, imaginary.parse().ok()?))
}

/// The one type that holds them all, and their bytes in it.
fn pack(numbers: &[Number]) -> Result<(NumberType, Vec<u8>)> {
    if numbers.iter().any(|number| matches!(number, Number::Complex(..))) {
        let bytes = numbers.iter().flat_map(|number| number.parts()).flat_map(f64::to_ne_bytes);
        return Ok((NumberType { family: Family::Complex, size: 16 }, bytes.collect()));
    }
    if numbers.iter().any(|number| matches!(number, Number::Real(_))) {
        return Ok((
            NumberType::F64,
            numbers.iter().flat_map(|number| number.parts()[0].to_ne_bytes()).collect(),
        ));
    }
    let wholes = || numbers.iter().filter_map(|number| number.as_whole());
    let family = if wholes().any(|(is_negative, _)| is_negative) { Family::Signed } else { Family::Unsigned };
    if family == Family::Signed
        && wholes().any(|(is_negative, size)| !is_negative && size > i128::MAX as u128)
    {
        return Err(ArrayError::NoCommonType.into());
    }
    let bytes = wholes()
        .flat_map(|(is_negative, size)| if is_negative { size.wrapping_neg() } else { size }.to_ne_bytes());
    Ok((NumberType { family, size: 16 }, bytes.collect()))
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;
    use crate::assert::Shaped;
    use crate::assert::array::flatten;

    #[test]
    fn the_shape_is_that_of_loadtxt_unless_a_comment_or_the_value_says_more() {
        let lengths = |text, axes| read(text, axes).unwrap().lengths;
        assert_eq!(lengths("1 2\r\n\r\n3\t4 # note\r\n", None), [2, 2]);
        assert_eq!([lengths("1 2", None), lengths("1\r2", Some(1))], [[2], [2]]);
        assert_eq!([lengths("1 2", Some(2)), lengths("1\n2", Some(2))], [[1, 2], [2, 1]]);
        assert_eq!(lengths("# shape: (2, 1)\n1\n2", Some(1)), [2, 1]);
    }

    #[test]
    fn each_refusal_names_its_line() {
        let refusal = |text| read(text, None).err().unwrap().to_string();
        assert_eq!(refusal("1 2\n\n3"), "line 3 has 1 number(s), but the lines above it have 2");
        assert!(refusal("1\n1,5").starts_with("line 2: `1,5` is not a number; put spaces"));
        assert!(refusal("# shape: (2, 3)\n1 2\n3 4\n5 6").starts_with("its comment gives the shape [2, 3]"));
    }

    proptest! {
        #![proptest_config(test_support::seeded(256))]

        #[test]
        fn any_number_reads_back(real in any::<f64>(), imaginary in any::<f64>(), whole in any::<i128>()) {
            for number in [Number::Real(real), Number::Complex(real, imaginary), Number::whole(whole)] {
                prop_assert_eq!(parse(&spell(number)).map(spell), Some(spell(number)));
            }
        }

        #[test]
        fn any_shape_reads_back(lengths in vec(0..3_usize, 0..4)) {
            let array = Shaped::new(&lengths, (0..lengths.iter().product()).map(|n: usize| 3 - n as i64));
            let flat = flatten(&array);
            let stored = read(&write(&flat.numbers().unwrap(), &lengths), None).unwrap();
            prop_assert_eq!(&stored.lengths, &lengths);
            prop_assert!(stored.numbers().iter().eq(flat.numbers().unwrap().iter()));
        }

        #[test]
        fn no_text_panics(text in "(# shape: \\([0-2, ]{0,5}\\)\n)?[-+0-9.ej()é# \n]{0,20}") {
            let _ = read(&text, None);
        }
    }
}
