//! Infers from a table's first rows where its numbers begin, and whether it has a title, a header
//! and a column of row names or frame numbers.

use super::{Row, is_data, is_number, no_numbers_error};
use crate::Result;
use crate::error::excerpt;
use crate::format::numeral;

/// The headings that mark the first column as row names or frame numbers.
const CORNER_HEADINGS: [&str; 12] =
    ["", "#", "t", "frame", "time", "step", "index", "id", "state", "states", "from", "from/to"];

/// Returns whether the cells are 0, 1, 2, … or 1, 2, 3, ….
fn counts_up<'a>(cells: impl Iterator<Item = &'a String> + Clone) -> bool {
    [0usize, 1].iter().any(|&first| (first..).zip(cells.clone()).all(|(n, c)| *c == n.to_string()))
}

/// Returns whether a column holds frame numbers or times: its heading says so, and its numbers rise
/// in equal steps. One letter, such as `t`, is not enough here, because it may be a label.
fn is_frame_column(heading: &str, column: usize, body: &[Row]) -> bool {
    let heading = heading.to_lowercase();
    let is_named = ["frame", "time", "step", "index"].iter().any(|word| heading.starts_with(word));
    let numbers = body.iter().map_while(|(_, cells)| numeral::parse(cells.get(column)?));
    let numbers = Vec::from_iter(numbers.take(if is_named { usize::MAX } else { 0 }));
    let [first, second, ..] = numbers[..] else { return false };
    let step = second - first;
    // Any two scores would make a step, so two rows must have whole numbers. Times may be rounded.
    (numbers.len() > 2 || (step == 1.0 && first.fract() == 0.0))
        && first >= 0.0
        && numbers.windows(2).all(|pair| (pair[1] - pair[0] - step).abs() < 0.1 * step)
}

/// Where a table's numbers begin, and which names come with them.
pub(super) struct Layout {
    /// The line number of the first row of numbers.
    pub first_line: u32,
    /// The header row's line number and the columns' names, if there is a header.
    pub header: Option<(u32, Vec<String>)>,
    /// Whether a column holds row names or frame numbers.
    pub has_row_names: bool,
    /// The index of the column that holds them, which is the first unless a header says otherwise.
    pub name_column: usize,
}

impl Layout {
    /// Infers the layout from the first rows. `blank_end_cells` gives the cells that were dropped
    /// from the end of a line.
    pub fn infer(
        rows: &[Row],
        blank_end_cells: &dyn Fn(u32) -> Vec<String>,
        warnings: &mut Vec<String>,
    ) -> Result<Self> {
        let has_decimal =
            |cells: &[String]| cells.iter().any(|c| is_number(c) && c.parse::<i64>().is_err());
        let last_width = rows.last().map_or(0, |(_, cells)| cells.len());
        // The body is the rows of numbers. A row with a bad cell still belongs to it, so that the
        // cell is reported and not skipped.
        let is_body = |cells: &[String]| match cells {
            [first, ..] if first.starts_with('#') && cells.len() != last_width => false,
            [first, ..] if cells.len() < last_width => is_number(first) && is_data(cells),
            _ if is_data(cells) => true,
            _ => {
                cells.len() == last_width
                    && (has_decimal(cells) || cells.iter().all(|c| c.is_empty() || is_number(c)))
            }
        };
        let Some(mut first) = rows.iter().position(|(_, cells)| is_body(cells)) else {
            return Err(no_numbers_error());
        };
        // The first row of numbers may really be a header that numbers the columns. The corner is
        // the header's first cell, above the row names.
        let is_corner = |cell: &str| CORNER_HEADINGS.contains(&cell.trim().to_lowercase().as_str());
        if let [(line, top), below @ ..] = &rows[first..]
            && !below.is_empty()
        {
            let numbered_columns = top.len() > 2
                && counts_up(top.iter().skip(usize::from(!is_number(&top[0]))))
                && below.iter().all(|(_, cells)| has_decimal(cells));
            if numbered_columns && !is_corner(&top[0]) {
                warnings.push(format!("Line {line} only counts up, so it was read as a header."));
            }
            if numbered_columns || (is_corner(&top[0]) && !has_decimal(top)) {
                first += 1;
            }
        }

        let (mut above, body) = rows.split_at(first);
        let (first_line, first_cells) = &body[0];
        let width = first_cells.len();
        let first_column = body.iter().map(|(_, cells)| &cells[0]);
        let mut has_row_names = width > 1 && !first_column.clone().any(|cell| is_number(cell));
        // The row just above the numbers is the header if its width fits. Earlier rows are titles.
        let (mut header, mut name_column) = (None, 0);
        if let Some(((line, names), titles)) = above.split_last() {
            let mut names = names.clone();
            names[0] = names[0].strip_prefix("# ").unwrap_or(&names[0]).into();
            let lacks_corner = names.len() + 1 == width
                && (has_row_names || (body.len() > 2 && counts_up(first_column.clone())));
            // An empty cell may name the CTC blank, and a space the space. A title is instead
            // padded with cells that are all empty.
            let mut blanks = blank_end_cells(*line);
            let is_padded = blanks.windows(2).any(|pair| pair[0] == pair[1]);
            if !lacks_corner && !is_padded && names.len() > 1 && names.len() + blanks.len() == width
            {
                names.append(&mut blanks);
            }
            if names.len() == width || lacks_corner {
                // Under an empty corner, frame numbers and times rise, but the blank's scores do not.
                let numbers =
                    Vec::from_iter(first_column.clone().filter_map(|c| numeral::parse(c)));
                let are_scores = numbers.iter().any(|number| number.fract() != 0.0)
                    && !numbers.is_sorted_by(|a, b| 0.0 <= *a && a < b);
                let has_index_column = is_corner(&names[0])
                    && ((names[0].is_empty() && !are_scores) || counts_up(first_column));
                has_row_names |= width > 1 && (lacks_corner || has_index_column);
                if !has_row_names
                    && width > 1
                    && let Some(column) =
                        (0..width).find(|&column| is_frame_column(&names[column], column, body))
                {
                    (has_row_names, name_column) = (true, column);
                    let heading = excerpt(&names[column]);
                    warnings.push(format!(
                        "The column “{heading}” rises in equal steps, so it was not read as scores."
                    ));
                }
                if has_row_names && !lacks_corner {
                    names.remove(name_column);
                }
                header = Some((*line, names));
                above = titles;
            }
        }
        // Comments, and Excel's declaration of the separator (`sep=;`), are skipped without a
        // warning.
        let is_title =
            |(_, cells): &&Row| !cells[0].starts_with('#') && !cells[0].starts_with("sep=");
        if let Some((line, cells)) = above.iter().find(is_title) {
            let title = excerpt(&cells.join(" "));
            warnings.push(format!("Line {line}, “{title}”, was skipped as a title."));
        }
        Ok(Self { first_line: *first_line, header, has_row_names, name_column })
    }
}
