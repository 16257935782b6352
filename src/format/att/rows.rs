//! Splits AT&T text into machines, lines and fields, and infers the dialect from the columns.
//!
//! A file may hold several machines separated by `--` lines, as the HFST and foma toolkits write
//! them. Each is a [`Section`], and each arc line or final-state line in it is a [`Row`].

use crate::format::numeral::{self, parse_label_number};
use crate::format::{ReadOptions, text};
use crate::{Error, Result, limits};

/// One line, split into fields without allocating.
#[derive(Clone, Copy)]
pub(crate) struct Row<'a> {
    /// The line's number in the file, counted from 1.
    pub line: u32,
    fields: [&'a str; 6],
    /// The number of fields. A valid line has at most 5, and 6 stands for any greater number.
    num_fields: usize,
}

impl<'a> Row<'a> {
    /// Splits a line into fields.
    fn new(line: u32, text: &'a str) -> Self {
        if let Some(row) = Self::split_ascii(line, text) {
            return row;
        }
        // foma writes the symbol for a space unescaped, between tabs.
        let has_space_label = text.contains("\t \t") && {
            let mut columns = text.split('\t');
            columns.by_ref().take(2).all(|state| state.parse::<u64>().is_ok())
                && matches!(columns.clone().count(), 2 | 3)
                && columns.all(|column| column == " " || text::fields(column).count() == 1)
        };
        if has_space_label {
            return Self::from_fields(line, text.split('\t'));
        }
        // A no-break space separates fields if that gives a valid line. Otherwise it is part of a
        // label.
        let row = Self::from_fields(line, text::fields(text));
        let is_valid =
            row.num_fields < 5 || (row.num_fields == 5 && numeral::parse(row.fields[4]).is_some());
        if is_valid { row } else { Self::from_fields(line, text::strict_fields(text)) }
    }

    /// Splits the line at each single tab, so that a field may be empty. Returns `None` unless the
    /// result is a transducer's arc.
    fn tabbed_arc(line: u32, text: &'a str) -> Option<Self> {
        let row = Self::from_fields(line, text.split('\t'));
        let is_arc = match *row.fields() {
            [from, to, _, _, ref weight @ ..] if weight.len() < 2 => {
                [from, to].iter().all(|state| state.parse::<u64>().is_ok())
                    && weight.iter().all(|weight| numeral::parse(weight).is_some())
            }
            _ => false,
        };
        is_arc.then_some(row)
    }

    fn has_empty_field(&self) -> bool {
        self.fields().contains(&"")
    }

    /// Splits the usual kind of line quickly: printable ASCII, with one space or tab between
    /// fields. Returns `None` for any other line.
    #[inline(always)]
    fn split_ascii(line: u32, text: &'a str) -> Option<Self> {
        let (mut row, mut start) = (Self { line, fields: [""; 6], num_fields: 0 }, 0);
        for (at, &byte) in text.as_bytes().iter().enumerate() {
            if !matches!(byte, b'!'..=b'~') {
                if !matches!(byte, b' ' | b'\t') || at == start || row.num_fields == 5 {
                    return None;
                }
                row.fields[row.num_fields] = &text[start..at];
                row.num_fields += 1;
                start = at + 1;
            }
        }
        row.fields[row.num_fields] = &text[start..];
        // The text after the last separator is a field unless it is empty.
        row.num_fields += usize::from(start < text.len());
        Some(row)
    }

    fn from_fields(line: u32, fields: impl Iterator<Item = &'a str>) -> Self {
        let mut row = Self { line, fields: [""; 6], num_fields: 0 };
        for field in fields.take(6) {
            row.fields[row.num_fields] = field;
            row.num_fields += 1;
        }
        row
    }

    /// Returns the line's fields, or the first six of them.
    pub fn fields(&self) -> &[&'a str] {
        &self.fields[..self.num_fields]
    }
}

/// The text of one of the machines in a file.
#[derive(Clone, Copy)]
pub(crate) struct Section<'a> {
    pub text: &'a str,
    /// The number of lines in the file before this section.
    lines_before: u32,
    /// Whether two tabs in a row enclose an empty label (ε), and do not merely align columns.
    has_empty_labels: bool,
}

impl<'a> Section<'a> {
    /// Returns the machine that `options.index` selects. Without an index, returns the first, with
    /// a warning if there are others.
    pub fn select(
        text: &'a str,
        options: &ReadOptions,
        warnings: &mut Vec<String>,
    ) -> Result<Self> {
        let ReadOptions { index, acceptor, .. } = *options;
        let sections = Self::split_file(text);
        let count = sections.len();
        if count > 1 && index.is_none() {
            warnings.push(format!(
                "The file holds {count} machines, split by “--”. The first was read; the option \
                 `index` picks another."
            ));
        }
        let index = index.unwrap_or(0);
        let out_of_range =
            || Error::invalid_option("index", format!("from 0 to {}", count - 1), index);
        let section = sections.get(index).copied().ok_or_else(out_of_range)?;
        let empty_label = section.first_empty_label().filter(|_| acceptor != Some(true));
        if let Some(line) = empty_label {
            warnings
                .push(format!("Line {line}: a label is left out between tabs, and was read as ε."));
        }
        Ok(Self { has_empty_labels: empty_label.is_some(), ..section })
    }

    /// Returns the number of the first line that leaves a label empty between tabs. Two tabs could
    /// also be mere alignment. So this returns `None` unless that line is the only arc and has five
    /// columns, or another line shows that single tabs separate a transducer's columns.
    fn first_empty_label(self) -> Option<u32> {
        let bytes = self.text.as_bytes();
        // A fold with no early exit is vectorised, whereas `contains` would stop at every tab.
        let pairs = bytes.iter().zip(bytes.get(1..).unwrap_or_default());
        let starts_empty_field =
            |(&byte, &next): (&u8, &u8)| (byte == b'\t') & ((next == b'\t') | (next == b'\n'));
        let has_empty_field =
            pairs.fold(false, |any, pair| any | starts_empty_field(pair)) || bytes.ends_with(b"\t");
        if !has_empty_field {
            return None;
        }
        let arcs = || text::lines(self.text).filter_map(|(line, text)| Row::tabbed_arc(line, text));
        // Four columns that end in a number could be an acceptor's arc, so they show nothing.
        let is_complete = |row: Row| {
            !row.has_empty_field()
                && (row.num_fields == 5 || numeral::parse(row.fields[3]).is_none())
        };
        let incomplete = arcs().find(Row::has_empty_field)?;
        let is_only_arc = self.rows().filter(|row| row.num_fields > 2).nth(1).is_none()
            && incomplete.num_fields == 5;
        (is_only_arc || arcs().any(is_complete)).then_some(self.lines_before + incomplete.line)
    }

    /// Splits a file at its `--` lines. Returns at least one section.
    fn split_file(text: &'a str) -> Vec<Self> {
        let mut sections = Vec::new();
        let mut begin = 0;
        let mut offset = 0;
        let mut lines_before = 0;
        if text.contains("--") {
            for (number, line) in (1..).zip(text.split_inclusive('\n')) {
                if line.trim_end().trim_matches(text::is_inline_space) == "--" {
                    sections.push(Self {
                        text: &text[begin..offset],
                        lines_before,
                        has_empty_labels: false,
                    });
                    begin = offset + line.len();
                    lines_before = number;
                }
                offset += line.len();
            }
        }
        sections.push(Self { text: &text[begin..], lines_before, has_empty_labels: false });
        sections
    }

    /// Returns the section's rows, without blank lines and comments. No state id starts with `#`,
    /// so a line that does is a comment.
    pub fn rows(self) -> impl Iterator<Item = Row<'a>> {
        text::lines(self.text)
            .map(move |(line, text)| {
                let line = self.lines_before + line;
                let tabbed = self.has_empty_labels.then(|| Row::tabbed_arc(line, text)).flatten();
                tabbed.filter(Row::has_empty_field).unwrap_or_else(|| Row::new(line, text))
            })
            .filter(|row| !row.fields[0].starts_with('#'))
    }

    /// Fails early if the machine has more arcs than the limit. The arcs are counted without being
    /// parsed, and only if the text has enough lines to exceed the limit.
    pub fn check_arc_limit(self) -> Result<()> {
        let bytes = self.text.as_bytes();
        if bytes.iter().filter(|&&byte| byte == b'\n').count() < limits::ARCS.current() {
            return Ok(());
        }
        let is_arc = |line: &&[u8]| {
            !line.starts_with(b"#")
                && line
                    .split(u8::is_ascii_whitespace)
                    .filter(|field| !field.is_empty())
                    .nth(2)
                    .is_some()
        };
        limits::ARCS.check(bytes.split(|&byte| byte == b'\n').filter(is_arc).count())
    }

    /// Returns whether the text is in the dialect of the k2 toolkit. There every path ends with an
    /// arc labelled −1 into a single final state, which stands alone on the last line.
    pub fn is_k2(self) -> bool {
        // Line numbers are not needed here, so each row gets 0.
        let mut backwards = self.text.rsplit('\n').map(|line| Row::new(0, line));
        let Some(last) = backwards.find(|row| row.num_fields > 0).filter(|row| row.num_fields == 1)
        else {
            return false;
        };
        let enters_final_state = |row: &Row| row.num_fields > 2 && row.fields[1] == last.fields[0];
        let first_arc_is_numbered = || {
            let label = self.rows().next().map_or("", |row| row.fields[2]);
            label == "-1" || parse_label_number(label).is_some()
        };
        // In an arc line, field 1 is the target state and field 2 is the input label.
        self.text.contains("-1")
            && first_arc_is_numbered()
            && self.rows().find(enters_final_state).is_some_and(|row| row.fields[2] == "-1")
    }

    /// Returns whether a self-loop has input label 0. That suggests that 0 is the CTC blank, which
    /// always has a self-loop, whereas an ε self-loop would be pointless.
    pub fn has_self_loop_on_zero(self) -> bool {
        self.rows().any(|row| matches!(*row.fields(), [from, to, "0", ..] if from == to))
    }

    /// Returns whether arc lines have one label. This is decided once for the whole machine, by
    /// `options.acceptor` if that is set, and otherwise by the columns.
    ///
    /// Four columns could be a weighted acceptor or an unweighted transducer. As in OpenFst, they
    /// are taken for a transducer, unless the fourth holds numbers that cannot be labels or the
    /// text is k2's. Outside k2, a fourth column that always repeats the third means a transducer.
    pub fn is_acceptor(
        self,
        options: &ReadOptions,
        is_k2: bool,
        warnings: &mut Vec<String>,
    ) -> bool {
        if let Some(acceptor) = options.acceptor {
            return acceptor;
        }
        let is_label = |token: &str| {
            parse_label_number(token).is_some()
                || options.output_symbols.as_ref().is_some_and(|t| t.find(token).is_some())
        };
        // The flags describe the fourth column of the four-column lines seen so far.
        let mut has_four_columns = false;
        let mut all_weights = true;
        let mut all_labels = true;
        let mut labels_are_equal = true;
        for row in self.rows() {
            match *row.fields() {
                // A single short line in a transducer is a typing error, and is to be reported as
                // such. So the majority of the lines decides.
                [_, _, _] => return self.most_lines_suggest_acceptor(),
                [_, _, input, last] => {
                    has_four_columns = true;
                    all_weights &= numeral::parse(last).is_some();
                    all_labels &= is_label(last);
                    labels_are_equal &= input == last;
                }
                // Five columns mean a transducer, unless earlier lines looked like a weighted
                // acceptor's and the majority agrees.
                [_, _, _, _, _] => {
                    return !all_labels && all_weights && self.most_lines_suggest_acceptor();
                }
                _ => {}
            }
        }
        if !has_four_columns || !all_weights || (labels_are_equal && !is_k2) {
            return false;
        }
        let acceptor = is_k2 || !all_labels;
        if !acceptor {
            warnings.push(
                "Four columns can be a transducer or a weighted acceptor. The fourth was read as \
                 the output label, as OpenFst does; the option `acceptor` settles it."
                    .into(),
            );
        } else if !is_k2 {
            warnings.push(
                "The fourth column holds numbers that cannot be labels, so the file was read as a \
                 weighted acceptor; the option `acceptor` settles it."
                    .into(),
            );
        }
        acceptor
    }

    /// Returns whether more lines look like an acceptor's arcs (+1) than like a transducer's (−1).
    fn most_lines_suggest_acceptor(self) -> bool {
        let vote = |row: Row| match *row.fields() {
            [_, _, _] => 1,
            [_, _, _, last] if parse_label_number(last).is_some() => 0,
            [_, _, _, last] if numeral::parse(last).is_some() => 1,
            [_, _, _, _] | [_, _, _, _, _] => -1,
            _ => 0i64,
        };
        self.rows().map(vote).sum::<i64>() > 0
    }
}
