//! Parses AT&T text into a machine.
//!
//! ```text
//! 0 1 a x 0.5    an arc: source, target, input, output, optional weight
//! 1 2.5          a final state, with an optional weight
//! ```
//!
//! The lines are collected first, because a label's meaning depends on all the other labels. A
//! token is a label field as it is written. In the dialect of the k2 toolkit, weights are scores
//! (negated costs), and arcs labelled −1 lead to the single final state. A `StateId` is a state's
//! number in the text, and a `State` is its index among the states in use.

use super::labels::Tokens;
use super::rows::{Row, Section};
use crate::error::{excerpt, format_first_few};
use crate::format::{ReadOptions, numeral, unsupported};
use crate::fst::{
    Arc, Fst, FstData, Label, MAX_STATE_ID, Naming, Shared, State, StateId, Symbols, Tag,
};
use crate::tropical::digraph::Groups;
use crate::tropical::{INF, weight};
use crate::{Error, Result, limits};

/// The machine as the text lists it, before its states are renumbered and its labels resolved.
#[derive(Default)]
struct ParsedLines<'a> {
    /// Whether an arc line has one label instead of two.
    is_acceptor: bool,
    /// Whether the text is in k2's dialect.
    is_k2: bool,
    /// Whether input label 0 is the CTC blank and consumes a frame, as in k2's decoding graphs.
    has_blank: bool,
    start: Option<StateId>,
    /// Each arc with its source and target ids. The arc's labels are indices into `tokens`, and its
    /// `target` is not yet set.
    arcs: Vec<([StateId; 2], Arc)>,
    /// The state id and weight of each final-state line.
    finals: Vec<(StateId, f64)>,
    /// The distinct input tokens and output tokens.
    tokens: [Tokens<'a>; 2],
    warnings: Vec<String>,
    /// Whether a weight such as `1,234` has been warned of. One warning is enough.
    warned_of_comma: bool,
}

/// Returns the machine in `text`. Any guess about the dialect is recorded in its warnings.
pub(crate) fn read(text: &str, options: &ReadOptions) -> Result<Fst> {
    if unsupported::is_text_lattice(text) {
        return Err(unsupported::error(unsupported::LATTICE));
    }
    let mut parsed = ParsedLines::parse(text, options)?;
    let [(inputs, input_labels), (outputs, output_labels)] = parsed.resolve_labels(options)?;
    let states = StateIndex::new(&parsed)?;
    let arcs = Groups::collect(states.ids.len(), || {
        parsed.arcs.iter().map(|&([source, target], arc)| {
            let (input, output) =
                (input_labels[arc.input as usize], output_labels[arc.output as usize]);
            (states.index_of(source), Arc { target: states.index_of(target), input, output, ..arc })
        })
    });
    let mut finals = vec![INF; states.ids.len()];
    parsed.finals.iter().for_each(|&(id, weight)| finals[states.index_of(id) as usize] = weight);
    Ok(Fst::from(FstData {
        start: parsed.start.map(|id| states.index_of(id)),
        next_unused_id: states.ids.last().map_or(0, |last| last + 1),
        ids: states.ids,
        initial_weight: 0.0,
        final_weights: finals,
        arcs,
        inputs: Shared::new(inputs),
        outputs: Shared::new(outputs),
        state_names: Shared::default(),
        warnings: parsed.warnings,
        state_namer: None,
        input_usage: Default::default(),
        word_penalty: Default::default(),
    }))
}

impl<'a> ParsedLines<'a> {
    /// Parses every line of the machine that `options` selects.
    fn parse(text: &'a str, options: &ReadOptions) -> Result<Self> {
        let mut parsed = Self::default();
        let section = Section::select(text, options, &mut parsed.warnings)?;
        section.check_arc_limit()?;
        parsed.is_k2 = section.is_k2();
        if parsed.is_k2 {
            parsed.has_blank = options.reads_scores || section.has_self_loop_on_zero();
            let meaning_of_zero = if parsed.has_blank { "input 0 is the blank" } else { "0 is ε" };
            parsed.warnings.push(format!(
                "Arcs labelled −1 enter the final state, so this was read as k2 text: scores were \
                 negated into costs, label i reads column i, and {meaning_of_zero}."
            ));
        }
        parsed.is_acceptor = section.is_acceptor(options, parsed.is_k2, &mut parsed.warnings);
        section.rows().try_for_each(|row| parsed.add_row(row))?;
        Ok(parsed)
    }

    /// Returns the symbol table and each token's label, for the input side and the output side.
    fn resolve_labels(&mut self, options: &ReadOptions) -> Result<[(Symbols, Vec<Label>); 2]> {
        let mut input_table = options.input_symbols.as_ref();
        let mut output_table = options.output_symbols.as_ref();
        if self.is_acceptor {
            input_table = input_table.or(output_table);
            output_table = input_table;
        }
        let is_hfst = self.tokens.iter().any(Tokens::has_hfst_epsilon);
        self.tokens.iter_mut().for_each(|side| side.zero_is_a_symbol = is_hfst);
        let [input_tokens, output_tokens] = &self.tokens;
        let warnings = &mut self.warnings;
        let (mut input_symbols, input_labels) = match self.has_blank {
            true => input_tokens.resolve_with_blank(input_table)?,
            false => input_tokens.resolve(input_table, "input", warnings)?,
        };
        // In k2, label i reads score column i. With a blank, the labels were already shifted.
        input_symbols.number_is_column = self.is_k2 && !self.has_blank;
        let outputs = match self.is_acceptor && !self.has_blank {
            true => (input_symbols.clone(), input_labels.clone()),
            false => output_tokens.resolve(output_table, "output", warnings)?,
        };
        // If the inputs are names and the outputs all numbers, an output `0` may mean the digit.
        if input_symbols.naming == Naming::Appearance
            && output_table.is_none()
            && output_tokens.zero_is_epsilon()
        {
            warnings.push(
                "The output labels are all numbers, so 0 was read as ε. A symbol table settles it."
                    .into(),
            );
        }
        let mut specials = Vec::from_iter(self.tokens.iter().flat_map(Tokens::specials));
        specials.sort_unstable();
        specials.dedup();
        if !specials.is_empty() {
            warnings.push(format!(
                "Flag diacritics and identity symbols are read as ordinary labels, so paths through \
                 them do not work as in HFST or foma: {}.",
                format_first_few(specials)
            ));
        }
        Ok([(input_symbols, input_labels), outputs])
    }

    /// Records one arc line or final-state line. `#[inline(never)]` keeps this large body out of
    /// the loop that splits the rows.
    #[inline(never)]
    fn add_row(&mut self, row: Row<'a>) -> Result<()> {
        let line = row.line;
        let source = parse_state_id(row.fields()[0], line)?;
        self.start.get_or_insert(source);
        let (target, input, output, weight) = match (row.fields(), self.is_acceptor) {
            (&[_, ref weight @ ..], _) if weight.len() < 2 => {
                let weight = self.parse_weight(weight.first().copied(), line)?;
                self.finals.push((source, weight));
                return limits::ARCS.check(self.finals.len());
            }
            (&[_, target, label, ref weight @ ..], true) if weight.len() < 2 => {
                (target, label, None, weight)
            }
            (&[_, target, input, output, ref weight @ ..], false) if weight.len() < 2 => {
                (target, input, Some(output), weight)
            }
            (fields, is_acceptor) => {
                return Err(column_count_error(line, fields.len(), is_acceptor));
            }
        };
        let Self { is_k2, has_blank, .. } = *self;
        let mut intern_token = |side: usize, token| {
            // k2's −1 is ε, and so becomes `0`. It stays on an input side where 0 is the blank.
            let is_final_arc_label = is_k2 && token == "-1" && !(has_blank && side == 0);
            self.tokens[side].intern(if is_final_arc_label { "0" } else { token }, line)
        };
        // The blank is consumed but never output, so even an acceptor's two sides then differ.
        let output = output.or(has_blank.then_some(input));
        let input = intern_token(0, input);
        let output = output.map_or(input, |token| intern_token(1, token));
        let ends = [source, parse_state_id(target, line)?];
        let weight = self.parse_weight(weight.first().copied(), line)?;
        self.arcs.push((ends, Arc { weight, target: 0, input, output, tag: Tag::of_line(line) }));
        limits::ARCS.check(self.arcs.len())
    }

    /// Parses a weight field into a cost. A missing field is 0.
    fn parse_weight(&mut self, token: Option<&str>, line: u32) -> Result<f64> {
        let Some(token) = token else { return Ok(0.0) };
        let value = token.parse().ok().or_else(|| {
            if numeral::has_doubtful_comma(token) && !self.warned_of_comma {
                self.warned_of_comma = true;
                self.warnings
                    .push(format!("Line {line}: the comma in {token} was read as a decimal mark."));
            }
            numeral::parse(token)
        });
        // `validate` rejects NaN, so a field that is no number gets its message from there.
        let value = value.unwrap_or(f64::NAN);
        weight::validate(if self.is_k2 { -value } else { value }).map_err(|reason| {
            Error::syntax_at(line, format!("The weight “{}” {reason}.", excerpt(token)))
        })
    }
}

/// Parses a state id.
fn parse_state_id(token: &str, line: u32) -> Result<StateId> {
    token.parse().ok().filter(|&id| id <= MAX_STATE_ID).ok_or_else(|| {
        let token = excerpt(token);
        Error::syntax_at(
            line,
            format!("“{token}” is not a state: states are whole numbers from 0 to 2⁵³ − 1."),
        )
    })
}

/// Returns the error for a line with the wrong number of columns.
fn column_count_error(line: u32, columns: usize, is_acceptor: bool) -> Error {
    let columns = if columns > 5 { "more than 5".into() } else { columns.to_string() };
    let expected = match is_acceptor {
        true => "an acceptor, whose arcs are `source target label [weight]`",
        false => "a transducer, whose arcs are `source target input output [weight]`",
    };
    Error::syntax_at(
        line,
        format!("This line has {columns} columns, but the machine is {expected}."),
    )
}

/// Maps the text's state ids to consecutive state indices. Its memory is proportional to the size
/// of the text, however large the ids are.
struct StateIndex {
    /// The ids in use, in ascending order. An id's position is its state index.
    ids: Vec<StateId>,
    /// The state index of each id, if the ids are dense enough for a lookup table. Otherwise this
    /// is empty, and `ids` is searched.
    index_by_id: Vec<State>,
}

impl StateIndex {
    fn new(parsed: &ParsedLines) -> Result<Self> {
        let mentioned_ids = || {
            let ends = parsed.arcs.iter().flat_map(|(ends, _)| *ends);
            ends.chain(parsed.finals.iter().map(|&(id, _)| id))
        };
        let largest = mentioned_ids().max().unwrap_or(0);
        let (mut ids, mut index_by_id) = (Vec::new(), Vec::new());
        // A lookup table is used if it needs at most four slots for each line of the text.
        if largest <= 4 * (parsed.arcs.len() + parsed.finals.len()) as StateId {
            // Mark each id in use with 1, and then replace each mark with the id's state index.
            index_by_id = vec![0; largest as usize + 1];
            mentioned_ids().for_each(|id| index_by_id[id as usize] = 1);
            for (id, index) in (0..).zip(&mut index_by_id).filter(|(_, used)| **used == 1) {
                *index = ids.len() as State;
                ids.push(id);
            }
        } else {
            ids.extend(mentioned_ids());
            ids.sort_unstable();
            ids.dedup();
        }
        limits::STATES.check(ids.len())?;
        Ok(Self { ids, index_by_id })
    }

    /// Returns the state index of an id that the text mentions.
    fn index_of(&self, id: StateId) -> State {
        match self.index_by_id.is_empty() {
            true => self.ids.partition_point(|&other| other < id) as State,
            false => self.index_by_id[id as usize],
        }
    }
}
