//! The lines of one machine, split into fields, and what their columns say about the dialect.

use crate::format::numeral::{self, parse_label_number};
use crate::format::{ReadOptions, text};
use crate::{Error, Result, limits};

#[derive(Clone, Copy)]
pub(super) struct Row<'a> {
    pub line: u32,
    fields: [&'a str; 6],
    /// 6 stands for any number over 5.
    count: usize,
}

impl<'a> Row<'a> {
    fn new(line: u32, text: &'a str) -> Self {
        if let Some(row) = Self::plain(line, text) {
            return row;
        }
        // foma writes a space label as it is, between tabs.
        let has_space_label = text.contains("\t \t") && {
            let mut columns = text.split('\t');
            columns.by_ref().take(2).all(|state| state.parse::<u64>().is_ok())
                && matches!(columns.clone().count(), 2 | 3)
                && columns.all(|column| column == " " || text::fields(column).count() == 1)
        };
        if has_space_label {
            return Self::of(line, text.split('\t'));
        }
        // A no-break space parts fields if that makes a line of this format, and else is in a label.
        let row = Self::of(line, text::fields(text));
        let is_sound = row.count < 5 || (row.count == 5 && numeral::parse(row.fields[4]).is_some());
        if is_sound { row } else { Self::of(line, text::strict_fields(text)) }
    }

    /// The line as a transducer's arc with one tab between columns, if it can be that.
    fn tabbed_arc(line: u32, text: &'a str) -> Option<Self> {
        let row = Self::of(line, text.split('\t'));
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

    /// The usual line, byte by byte: ASCII, with one blank between fields.
    #[inline(always)]
    fn plain(line: u32, text: &'a str) -> Option<Self> {
        let (mut row, mut start) = (Self { line, fields: [""; 6], count: 0 }, 0);
        for (at, &byte) in text.as_bytes().iter().enumerate() {
            if !matches!(byte, b'!'..=b'~') {
                if !matches!(byte, b' ' | b'\t') || at == start || row.count == 5 {
                    return None;
                }
                row.fields[row.count] = &text[start..at];
                (row.count, start) = (row.count + 1, at + 1);
            }
        }
        row.fields[row.count] = &text[start..];
        row.count += usize::from(start < text.len());
        Some(row)
    }

    fn of(line: u32, found: impl Iterator<Item = &'a str>) -> Self {
        let mut row = Self { line, fields: [""; 6], count: 0 };
        for field in found.take(6) {
            row.fields[row.count] = field;
            row.count += 1;
        }
        row
    }

    pub fn fields(&self) -> &[&'a str] {
        &self.fields[..self.count]
    }
}

/// One of the machines in a file.
#[derive(Clone, Copy)]
pub(super) struct Section<'a> {
    pub text: &'a str,
    lines_before: u32,
    /// Whether two tabs in a row leave a label out, and do not merely line up columns.
    has_empty_labels: bool,
}

impl<'a> Section<'a> {
    /// The machine that `index` picks, or the first with a warning.
    pub fn pick(text: &'a str, options: &ReadOptions, warnings: &mut Vec<String>) -> Result<Self> {
        let ReadOptions { index, acceptor, .. } = *options;
        let sections = Self::all(text);
        let count = sections.len();
        if count > 1 && index.is_none() {
            warnings.push(format!(
                "The file holds {count} machines, split by “--”. The first was read; the option \
                 `index` picks another."
            ));
        }
        let index = index.unwrap_or(0);
        let range = || Error::option("index", format!("from 0 to {}", count - 1), index);
        let section = sections.get(index).copied().ok_or_else(range)?;
        let empty_label = section.first_empty_label().filter(|_| acceptor != Some(true));
        if let Some(line) = empty_label {
            warnings
                .push(format!("Line {line}: a label is left out between tabs, and was read as ε."));
        }
        Ok(Self { has_empty_labels: empty_label.is_some(), ..section })
    }

    /// Only where another line shows that one tab parts the columns of a transducer.
    fn first_empty_label(self) -> Option<u32> {
        let bytes = self.text.as_bytes();
        // With no early exit this vectorises, whereas `contains` would stop at every tab.
        let pairs = bytes.iter().zip(bytes.get(1..).unwrap_or_default());
        let is_hole =
            |(&byte, &next): (&u8, &u8)| (byte == b'\t') & ((next == b'\t') | (next == b'\n'));
        let has_hole =
            pairs.fold(false, |found, pair| found | is_hole(pair)) || bytes.ends_with(b"\t");
        if !has_hole {
            return None;
        }
        let arcs = || text::lines(self.text).filter_map(|(line, text)| Row::tabbed_arc(line, text));
        let is_full = |row: Row| {
            !row.has_empty_field() && (row.count == 5 || numeral::parse(row.fields[3]).is_none())
        };
        let holed = arcs().find(Row::has_empty_field)?;
        let is_alone = self.rows().filter(|row| row.count > 2).nth(1).is_none() && holed.count == 5;
        (is_alone || arcs().any(is_full)).then_some(self.lines_before + holed.line)
    }

    fn all(text: &'a str) -> Vec<Self> {
        let (mut sections, mut begin, mut at, mut lines_before) = (Vec::new(), 0, 0, 0);
        if text.contains("--") {
            for (number, line) in (1..).zip(text.split_inclusive('\n')) {
                if line.trim_end().trim_matches(text::is_gap) == "--" {
                    sections.push(Self {
                        text: &text[begin..at],
                        lines_before,
                        has_empty_labels: false,
                    });
                    (begin, lines_before) = (at + line.len(), number);
                }
                at += line.len();
            }
        }
        sections.push(Self { text: &text[begin..], lines_before, has_empty_labels: false });
        sections
    }

    /// No state starts with `#`, so a line that does is a comment.
    pub fn rows(self) -> impl Iterator<Item = Row<'a>> {
        text::lines(self.text)
            .map(move |(line, text)| {
                let line = self.lines_before + line;
                let holed = self.has_empty_labels.then(|| Row::tabbed_arc(line, text)).flatten();
                holed.filter(Row::has_empty_field).unwrap_or_else(|| Row::new(line, text))
            })
            .filter(|row| !row.fields[0].starts_with('#'))
    }

    /// Counts the arcs without parsing them, if there could be too many.
    pub fn refuse_too_many_arcs(self) -> Result<()> {
        let bytes = self.text.as_bytes();
        if bytes.iter().filter(|&&byte| byte == b'\n').count() < limits::ARCS.most {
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

    /// k2 ends every path with an arc labelled −1 into one final state, which is the last line.
    pub fn is_k2(self) -> bool {
        let mut backwards = self.text.rsplit('\n').map(|line| Row::new(0, line));
        let Some(last) = backwards.find(|row| row.count > 0).filter(|row| row.count == 1) else {
            return false;
        };
        let enters_end = |row: &Row| row.count > 2 && row.fields[1] == last.fields[0];
        let first_arc_is_numbered = || {
            let label = self.rows().next().map_or("", |row| row.fields[2]);
            label == "-1" || parse_label_number(label).is_some()
        };
        self.text.contains("-1")
            && first_arc_is_numbered()
            && self.rows().find(enters_end).is_some_and(|row| row.fields[2] == "-1")
    }

    /// A loop that read nothing would be pointless, whereas a blank always has one.
    pub fn loops_on_zero(self) -> bool {
        self.rows().any(|row| matches!(*row.fields(), [from, to, "0", ..] if from == to))
    }

    /// Decided once for the machine. Four columns could be either; OpenFst takes a transducer.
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
        let (mut any, mut all_weights, mut all_labels, mut mirrored) = (false, true, true, true);
        for row in self.rows() {
            match *row.fields() {
                // One short line in a transducer is a slip, and is reported as one.
                [_, _, _] => return self.votes_for_acceptor(),
                [_, _, input, last] => {
                    any = true;
                    all_weights &= numeral::parse(last).is_some();
                    all_labels &= is_label(last);
                    mirrored &= input == last;
                }
                [_, _, _, _, _] => return !all_labels && all_weights && self.votes_for_acceptor(),
                _ => {}
            }
        }
        if !any || !all_weights || (mirrored && !is_k2) {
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

    fn votes_for_acceptor(self) -> bool {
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
