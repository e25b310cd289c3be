//! Turns a [`Difference`] into text for a terminal.

use std::fmt::Write;

use anstyle::{AnsiColor, Style};

use super::difference::{Difference, Excerpt, Row};

/// Whether text carries colour codes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Paint {
    Plain,
    Coloured,
}

#[derive(Clone, Copy)]
enum Side {
    Both,
    Expected,
    Actual,
}

/// The difference as lines, each with its line end.
pub(crate) fn render(difference: &Difference, paint: Paint) -> String {
    render_as(difference, paint, ["reference", "actual"])
}

/// The same, with other names for the expected side and the actual one.
pub(super) fn render_as(difference: &Difference, paint: Paint, sides: [&str; 2]) -> String {
    let mut text = String::new();
    for sentence in &difference.summary {
        let _ = writeln!(text, "{sentence}");
    }
    let lines = in_order(&difference.rows);
    if !lines.is_empty() {
        let excerpts = || lines.iter().flatten().map(|(_, excerpt)| *excerpt);
        let layout = Layout {
            paint,
            place: excerpts().map(|excerpt| width(&excerpt.place)).max().unwrap_or(0),
            cells: (difference.columns.iter().enumerate())
                .map(|(at, name)| {
                    let cells = excerpts().filter_map(|excerpt| excerpt.spans.get(at));
                    cells.map(|cell| width(&cell.text)).fold(width(name), usize::max)
                })
                .collect(),
        };
        layout.heading(&mut text, sides, &difference.columns);
        for line in &lines {
            match line {
                Some((side, excerpt)) => layout.line(&mut text, *side, excerpt),
                None => text.push_str(&format!("  {:>1$} ┆\n", "", layout.place)),
            }
        }
    }
    if let Some(picture) = &difference.picture {
        let _ = write!(text, "{picture}");
    }
    for hint in &difference.hints {
        let _ = writeln!(text, "note: {hint}");
    }
    text
}

/// The rows one below the other. `None` is a gap.
fn in_order(rows: &[Row]) -> Vec<Option<(Side, &Excerpt)>> {
    let mut lines = Vec::new();
    for row in rows {
        match row {
            Row::Same(excerpt) => lines.push(Some((Side::Both, excerpt))),
            Row::Gap => lines.push(None),
            Row::Changed { actual, expected } => {
                lines.extend(expected.iter().map(|excerpt| Some((Side::Expected, excerpt))));
                lines.extend(actual.iter().map(|excerpt| Some((Side::Actual, excerpt))));
            }
        }
    }
    lines
}

fn width(text: &str) -> usize {
    text.chars().count()
}

struct Layout {
    paint: Paint,
    place: usize,
    /// The width of each column of a table.
    cells: Vec<usize>,
}

impl Layout {
    fn style(&self, side: Side, marked: bool) -> Style {
        let colour = match (self.paint, side) {
            (Paint::Plain, _) | (_, Side::Both) => return Style::new(),
            (_, Side::Expected) => AnsiColor::Red.on_default(),
            (_, Side::Actual) => AnsiColor::Green.on_default(),
        };
        if marked { colour.bold().underline() } else { colour }
    }

    fn heading(&self, text: &mut String, [expected, actual]: [&str; 2], columns: &[String]) {
        let (old, new) = (self.style(Side::Expected, false), self.style(Side::Actual, false));
        let _ = writeln!(text, "{old}- {expected}{old:#}  {new}+ {actual}{new:#}");
        if !columns.is_empty() {
            let names = columns.iter().zip(&self.cells).map(|(name, width)| format!("  {name:width$}"));
            let _ = writeln!(text, "  {:>1$} │{2}", "", self.place, names.collect::<String>().trim_end());
        }
    }

    fn line(&self, text: &mut String, side: Side, excerpt: &Excerpt) {
        let sign = match side {
            Side::Both => ' ',
            Side::Expected => '-',
            Side::Actual => '+',
        };
        let style = self.style(side, false);
        let (place, room) = (&excerpt.place, self.place);
        let is_number = place.starts_with(|c: char| c.is_ascii_digit());
        let place = if is_number { format!("{place:>room$}") } else { format!("{place:room$}") };
        let mut line = format!("{style}{sign} {place} │{style:#}");
        for (at, span) in excerpt.spans.iter().enumerate() {
            let style = self.style(side, span.marked);
            // The star shows a changed cell where there is no colour.
            let (lead, room) = match self.cells.get(at) {
                Some(&room) => (if span.marked { " *" } else { "  " }, room),
                None => (if at == 0 { " " } else { "" }, 0),
            };
            let padding = " ".repeat(room.saturating_sub(width(&span.text)));
            let _ = write!(line, "{lead}{style}{}{style:#}{padding}", span.text);
        }
        let _ = writeln!(text, "{}", line.trim_end());
    }
}
