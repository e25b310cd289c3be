//! Where two matrices differ, as a grid of signs that both the terminal and the HTML report can draw.

use std::fmt::{self, Display};

use crosscheck_common::json_struct;

/// The most lines and signs that the terminal shows.
const HEIGHT: usize = 16;
const WIDTH: usize = 64;

/// The worst that a block of elements holds.
#[derive(Clone, Copy)]
#[cfg_attr(not(feature = "references"), allow(dead_code))]
pub(crate) enum Level {
    Agrees,
    Differs,
    DiffersMost,
    NotFinite,
}

/// The sign and the meaning of each [`Level`]. `picture.js` has them too.
const LEVELS: [(char, &str); 4] = [
    ('.', "agrees"),
    ('x', "differs"),
    ('#', "differs by a tenth of the most or more"),
    ('!', "NaN or infinity"),
];

impl Level {
    #[cfg_attr(not(feature = "references"), allow(dead_code))]
    pub(crate) fn sign(self) -> char {
        LEVELS[self as usize].0
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Picture {
    /// How many rows and columns of elements one sign stands for.
    pub(crate) block_rows: usize,
    pub(crate) block_columns: usize,
    pub(crate) lines: Vec<String>,
}

json_struct!(Picture { block_rows, block_columns, lines });

/// Whole lines, each with the number of its first row, and a key.
impl Display for Picture {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let width = self.lines.first().map_or(0, String::len);
        let (down, across) = (self.lines.len().div_ceil(HEIGHT).max(1), width.div_ceil(WIDTH).max(1));
        let (rows, columns) = (down * self.block_rows, across * self.block_columns);
        let (digits, mut is_used) =
            ((self.lines.len() * self.block_rows).to_string().len(), [false; LEVELS.len()]);
        for (place, lines) in self.lines.chunks(down).enumerate() {
            write!(f, "  {:>digits$} │ ", place * rows)?;
            for start in (0..width).step_by(across) {
                let signs = lines.iter().flat_map(|line| line.chars().skip(start).take(across));
                let level =
                    signs.filter_map(|sign| LEVELS.iter().position(|it| it.0 == sign)).max().unwrap_or(0);
                is_used[level] = true;
                write!(f, "{}", LEVELS[level].0)?;
            }
            writeln!(f)?;
        }
        let used = LEVELS.iter().zip(is_used).filter(|(_, is_used)| *is_used);
        write!(
            f,
            "  {}",
            Vec::from_iter(used.map(|((sign, meaning), _)| format!("{sign} {meaning}"))).join("   ")
        )?;
        if (rows, columns) != (1, 1) {
            write!(f, "   (a sign is the worst of {rows} × {columns} elements)")?;
        }
        writeln!(f)
    }
}
