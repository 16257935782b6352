//! Rows of AT&T text to a machine.

use super::labels::Tokens;
use super::rows::{Row, Section};
use crate::error::{excerpt, some_of};
use crate::format::{ReadOptions, foreign, numeral};
use crate::fst::{
    Arc, Fst, LARGEST_ID, Label, Naming, Parts, Shared, State, StateId, Symbols, Tag,
};
use crate::tropical::digraph::Groups;
use crate::tropical::{INF, weight};
use crate::{Error, Result, limits};

/// The rows as written: state ids are the user's and labels are places in `tokens`.
#[derive(Default)]
struct Listing<'a> {
    acceptor: bool,
    k2: bool,
    /// Whether input 0 reads a frame, as in k2's decoding graphs.
    has_blank: bool,
    start: Option<StateId>,
    arcs: Vec<([StateId; 2], Arc)>,
    finals: Vec<(StateId, f64)>,
    tokens: [Tokens<'a>; 2],
    warnings: Vec<String>,
    saw_doubtful_comma: bool,
}

pub(crate) fn read(text: &str, options: &ReadOptions) -> Result<Fst> {
    if foreign::is_text_lattice(text) {
        return Err(foreign::refusal(foreign::LATTICE));
    }
    let mut listing = Listing::of(text, options)?;
    let [(inputs, input_labels), (outputs, output_labels)] = listing.sides(options)?;
    let states = StateIndex::of(&listing)?;
    let arcs = Groups::collect(states.ids.len(), || {
        listing.arcs.iter().map(|&([source, target], arc)| {
            let (input, output) =
                (input_labels[arc.input as usize], output_labels[arc.output as usize]);
            (states.place(source), Arc { target: states.place(target), input, output, ..arc })
        })
    });
    let mut finals = vec![INF; states.ids.len()];
    listing.finals.iter().for_each(|&(id, weight)| finals[states.place(id) as usize] = weight);
    Ok(Fst::from(Parts {
        start: listing.start.map(|id| states.place(id)),
        spare_id: states.ids.last().map_or(0, |last| last + 1),
        ids: states.ids,
        initial: 0.0,
        finals,
        arcs,
        inputs: Shared::new(inputs),
        outputs: Shared::new(outputs),
        state_names: Shared::default(),
        warnings: listing.warnings,
    }))
}

impl<'a> Listing<'a> {
    fn of(text: &'a str, options: &ReadOptions) -> Result<Self> {
        let mut listing = Self::default();
        let section = Section::pick(text, options, &mut listing.warnings)?;
        section.refuse_too_many_arcs()?;
        listing.k2 = section.is_k2();
        if listing.k2 {
            listing.has_blank = options.reads_scores || section.loops_on_zero();
            let zero = if listing.has_blank { "input 0 is the blank" } else { "0 is ε" };
            listing.warnings.push(format!(
                "Arcs labelled −1 enter the final state, so this was read as k2 text: scores were \
                 negated into costs, label i reads column i, and {zero}."
            ));
        }
        listing.acceptor = section.is_acceptor(options, listing.k2, &mut listing.warnings);
        section.rows().try_for_each(|row| listing.add(row))?;
        Ok(listing)
    }

    /// Each side's symbols, and the label for each of its tokens.
    fn sides(&mut self, options: &ReadOptions) -> Result<[(Symbols, Vec<Label>); 2]> {
        let mut tables = [options.input_symbols.as_ref(), options.output_symbols.as_ref()];
        if self.acceptor {
            tables = [tables[0].or(tables[1]); 2];
        }
        let is_hfst = self.tokens.iter().any(Tokens::has_hfst_epsilon);
        self.tokens.iter_mut().for_each(|side| side.zero_is_a_name = is_hfst);
        let (tokens, warnings) = (&self.tokens, &mut self.warnings);
        let mut inputs = match self.has_blank {
            true => tokens[0].resolve_with_blank(tables[0])?,
            false => tokens[0].resolve(tables[0], "input", warnings)?,
        };
        inputs.0.reads_own_column = self.k2 && !self.has_blank;
        let outputs = match self.acceptor && !self.has_blank {
            true => inputs.clone(),
            false => tokens[1].resolve(tables[1], "output", warnings)?,
        };
        if inputs.0.naming == Naming::Appearance
            && tables[1].is_none()
            && tokens[1].zero_is_epsilon()
        {
            warnings.push(
                "The output labels are all numbers, so 0 was read as ε. A symbol table settles it."
                    .into(),
            );
        }
        let mut specials = Vec::from_iter(tokens.iter().flat_map(Tokens::specials));
        specials.sort_unstable();
        specials.dedup();
        if !specials.is_empty() {
            warnings.push(format!(
                "Flag diacritics and identity symbols are read as ordinary labels, so paths through \
                 them do not work as in HFST or foma: {}.",
                some_of(specials)
            ));
        }
        Ok([inputs, outputs])
    }

    #[inline(never)]
    fn add(&mut self, row: Row<'a>) -> Result<()> {
        let line = row.line;
        let source = state_id(row.fields()[0], line)?;
        self.start.get_or_insert(source);
        let (target, input, output, weight) = match (row.fields(), self.acceptor) {
            (&[_, ref weight @ ..], _) if weight.len() < 2 => {
                let weight = self.weight(weight.first().copied(), line)?;
                self.finals.push((source, weight));
                return limits::ARCS.check(self.finals.len());
            }
            (&[_, target, label, ref weight @ ..], true) if weight.len() < 2 => {
                (target, label, None, weight)
            }
            (&[_, target, input, output, ref weight @ ..], false) if weight.len() < 2 => {
                (target, input, Some(output), weight)
            }
            (fields, acceptor) => return Err(wrong_columns(line, fields.len(), acceptor)),
        };
        let (k2, has_blank) = (self.k2, self.has_blank);
        let mut place = |side: usize, token| {
            let is_ending = k2 && token == "-1" && !(has_blank && side == 0);
            self.tokens[side].place(if is_ending { "0" } else { token }, line)
        };
        // With a blank, the two sides of an acceptor differ: it is read, and not written.
        let output = output.or(has_blank.then_some(input));
        let input = place(0, input);
        let output = output.map_or(input, |token| place(1, token));
        let ends = [source, state_id(target, line)?];
        let weight = self.weight(weight.first().copied(), line)?;
        self.arcs.push((ends, Arc { weight, target: 0, input, output, tag: Tag::of_line(line) }));
        limits::ARCS.check(self.arcs.len())
    }

    fn weight(&mut self, token: Option<&str>, line: u32) -> Result<f64> {
        let Some(token) = token else { return Ok(0.0) };
        let value = token.parse().ok().or_else(|| {
            if numeral::has_doubtful_comma(token)
                && !std::mem::replace(&mut self.saw_doubtful_comma, true)
            {
                self.warnings
                    .push(format!("Line {line}: the comma in {token} was read as a decimal mark."));
            }
            numeral::parse(token)
        });
        let value = value.unwrap_or(f64::NAN);
        weight::checked(if self.k2 { -value } else { value })
            .map_err(|why| Error::at(line, format!("The weight “{}” {why}.", excerpt(token))))
    }
}

fn state_id(token: &str, line: u32) -> Result<StateId> {
    token.parse().ok().filter(|&id| id <= LARGEST_ID).ok_or_else(|| {
        let token = excerpt(token);
        Error::at(
            line,
            format!("“{token}” is not a state: states are whole numbers from 0 to 2⁵³ − 1."),
        )
    })
}

fn wrong_columns(line: u32, found: usize, acceptor: bool) -> Error {
    let found = if found > 5 { "more than 5".into() } else { found.to_string() };
    let expected = match acceptor {
        true => "an acceptor, whose arcs are `source target label [weight]`",
        false => "a transducer, whose arcs are `source target input output [weight]`",
    };
    Error::at(line, format!("This line has {found} columns, but the machine is {expected}."))
}

/// The ids in use, ascending. Memory follows their number, not the largest.
struct StateIndex {
    ids: Vec<StateId>,
    /// By id, when the ids are dense enough; else empty.
    places: Vec<State>,
}

impl StateIndex {
    fn of(listing: &Listing) -> Result<Self> {
        let mentioned = || {
            let ends = listing.arcs.iter().flat_map(|(ends, _)| *ends);
            ends.chain(listing.finals.iter().map(|&(id, _)| id))
        };
        let largest = mentioned().max().unwrap_or(0);
        let (mut ids, mut places) = (Vec::new(), Vec::new());
        if largest <= 4 * (listing.arcs.len() + listing.finals.len()) as StateId {
            places = vec![0; largest as usize + 1];
            mentioned().for_each(|id| places[id as usize] = 1);
            for (id, place) in (0..).zip(&mut places).filter(|(_, used)| **used == 1) {
                *place = ids.len() as State;
                ids.push(id);
            }
        } else {
            ids.extend(mentioned());
            ids.sort_unstable();
            ids.dedup();
        }
        limits::STATES.check(ids.len())?;
        Ok(Self { ids, places })
    }

    fn place(&self, id: StateId) -> State {
        match self.places.is_empty() {
            true => self.ids.partition_point(|&other| other < id) as State,
            false => self.places[id as usize],
        }
    }
}
