//! Reads OpenFst's binary `vector` and `const` FSTs, and its binary symbol tables.
//!
//! A file has a header, optional input and output symbol tables, and a body. A `vector` body gives
//! each state followed by its arcs. A `const` body gives all the states and then all the arcs.

use std::borrow::Cow;

use super::bytes::ByteReader;
use super::{HAS_INPUT_SYMBOLS, HAS_OUTPUT_SYMBOLS, IS_ALIGNED, SYMBOLS_MAGIC};
use crate::error::excerpt;
use crate::format::{ReadOptions, unsupported};
use crate::fst::{Arc, Fst, FstData, Naming, State, Symbols};
use crate::number::format_short;
use crate::tropical::digraph::Groups;
use crate::tropical::weight;
use crate::{Error, Result, limits};

/// Reads the body of an FST file, and holds the states and arcs read so far.
struct BodyReader<'a> {
    bytes: ByteReader<'a>,
    /// Whether a weight has eight bytes instead of four.
    has_64_bit_weights: bool,
    /// Whether four bytes of padding follow each arc. A `const` FST stores its arcs as they are in
    /// memory, where an arc with a 64-bit weight takes 24 bytes.
    arcs_are_padded: bool,
    /// The input and the output symbol table.
    symbol_tables: [Symbols; 2],
    /// Each state's final weight.
    finals: Vec<f64>,
    arcs: Groups<Arc>,
    warnings: Vec<String>,
}

/// Returns the FST in a file that begins with the magic number. A symbol table in `options`
/// overrides the embedded table.
pub(crate) fn read(file: &[u8], options: &ReadOptions) -> Result<Fst> {
    limits::FILE_BYTES.check(file.len())?;
    let mut bytes = ByteReader::new(file);
    // Skip the magic number.
    bytes.i32()?;
    let (fst_type, arc_type) = (bytes.string()?, bytes.string()?);
    let warnings = check_types(&fst_type, &arc_type)?;
    let (version, flags, _properties) = (bytes.i32()?, bytes.i32()?, bytes.i64()?);
    let (start, num_states, num_arcs) = (bytes.i64()?, bytes.i64()?, bytes.i64()?);
    limits::STATES.check(num_states.clamp(0, i32::MAX.into()) as usize)?;

    let mut read_table = |flag: i32, supplied: &Option<Symbols>| -> Result<Symbols> {
        let embedded = (flags & flag != 0).then(|| read_symbol_table(&mut bytes)).transpose()?;
        Ok(supplied.clone().or(embedded).unwrap_or_else(|| Symbols::new("0", Naming::Numbers)))
    };
    let symbol_tables = [
        read_table(HAS_INPUT_SYMBOLS, &options.input_symbols)?,
        read_table(HAS_OUTPUT_SYMBOLS, &options.output_symbols)?,
    ];
    let has_64_bit_weights = arc_type.ends_with("64");
    let mut reader = BodyReader {
        bytes,
        has_64_bit_weights,
        arcs_are_padded: has_64_bit_weights && fst_type == "const",
        symbol_tables,
        finals: Vec::new(),
        arcs: Groups::new(),
        warnings,
    };
    match &*fst_type {
        "vector" => reader.read_vector_body(num_states)?,
        // A file of version 1 is always aligned, although its flags do not say so.
        _ => {
            reader.read_const_body(num_states, num_arcs, flags & IS_ALIGNED != 0 || version == 1)?
        }
    }

    let BodyReader { bytes, symbol_tables, finals, arcs, warnings, .. } = reader;
    // A start of −1 means that the FST has no start state.
    let targets = arcs.items().iter().map(|arc| i64::from(arc.target));
    if let Some(invalid_state) = targets
        .chain((start != -1).then_some(start))
        .find(|state| !(0..finals.len() as i64).contains(state))
    {
        return Err(bytes
            .damaged(format!("it names state {invalid_state}, but has {} states", finals.len())));
    }
    let data = FstData::numbered(0, finals, arcs, symbol_tables);
    Ok(FstData { start: State::try_from(start).ok(), warnings, ..data }.into())
}

/// Fails unless the FST type and the arc type are supported. Returns a warning for log arcs, which
/// are read as tropical.
fn check_types(fst_type: &str, arc_type: &str) -> Result<Vec<String>> {
    if arc_type.contains("lattice") {
        return Err(unsupported::error(unsupported::LATTICE));
    }
    if fst_type != "vector" && fst_type != "const" {
        return Err(Error::Unsupported(format!(
            "This OpenFst file has the type “{}”, and only vector and const are read. Convert it with: \
             fstconvert --fst_type=vector in.fst out.fst",
            excerpt(fst_type)
        )));
    }
    match arc_type {
        "standard" | "tropical64" => Ok(Vec::new()),
        "log" | "log64" => Ok(vec![format!(
            "The arcs are “{arc_type}”. They are treated as tropical, so paths compete by minimum instead of being summed."
        )]),
        _ => Err(Error::Unsupported(format!(
            "This OpenFst file has “{}” arcs, and only standard, log and log64 are read. Convert it with: \
             fstmap --map_type=to_std in.fst out.fst",
            excerpt(arc_type)
        ))),
    }
}

/// Returns the symbol table in a file that holds only a table.
pub(crate) fn read_symbols(file: &[u8]) -> Result<Symbols> {
    read_symbol_table(&mut ByteReader::new(file))
}

/// Reads a symbol table at the cursor.
fn read_symbol_table(bytes: &mut ByteReader) -> Result<Symbols> {
    if bytes.i32()? != SYMBOLS_MAGIC {
        return Err(bytes.damaged("a symbol table should begin here"));
    }
    let (_name, _next_key, size) = (bytes.string()?, bytes.i64()?, bytes.i64()?);
    // An entry takes at least 12 bytes: 4 for the name's length and 8 for the key.
    let mut entries = Vec::with_capacity(bytes.check_count(size, 12, "symbols")?);
    for _ in 0..size {
        let (name, key) = (bytes.string()?, bytes.i64()?);
        // A label is a non-negative 32-bit integer, so an entry with any other key is unusable.
        entries.extend(
            i32::try_from(key).ok().and_then(|key| u32::try_from(key).ok()).map(|key| (name, key)),
        );
    }
    let mut symbols =
        Symbols::from_entries(&Vec::from_iter(entries.iter().map(|(name, key)| (&**name, *key))));
    // `ByteReader::string` returns an owned string only for a name that is not UTF-8.
    if entries.iter().any(|(name, _)| matches!(name, Cow::Owned(_))) {
        symbols.warnings.push("Some symbols are not UTF-8, so they were read as Latin-1.".into());
    }
    Ok(symbols)
}

impl BodyReader<'_> {
    /// Reads a weight, and fails if it is not a valid tropical weight.
    fn weight(&mut self) -> Result<f64> {
        let value = match self.has_64_bit_weights {
            true => f64::from_le_bytes(self.bytes.take()?),
            false => f32::from_le_bytes(self.bytes.take()?).into(),
        };
        weight::validate(value).map_err(|reason| {
            Error::syntax(format!("The weight {} {reason}.", format_short(value)))
        })
    }

    /// Reads a non-negative 32-bit integer. `noun` names it in the error message.
    fn index(&mut self, noun: &str) -> Result<u32> {
        let number = self.bytes.i32()?;
        u32::try_from(number).map_err(|_| self.bytes.damaged(format!("{number} is not a {noun}")))
    }

    /// Reads an arc: its input label, output label, weight and target state.
    fn arc(&mut self) -> Result<Arc> {
        let numbers = [self.index("label")?, self.index("label")?];
        let [input, output] = [0, 1].map(|side| {
            self.symbol_tables[side].find_or_add_number(
                numbers[side],
                ["input", "output"][side],
                &mut self.warnings,
            )
        });
        Ok(Arc {
            input,
            output,
            weight: self.weight()?,
            target: self.index("state")?,
            ..Arc::default()
        })
    }

    /// Reads one state's `count` arcs, of at least 16 bytes each. `scratch` is an empty buffer to
    /// reuse.
    fn add_arcs(&mut self, count: i64, scratch: &mut Vec<Arc>) -> Result<()> {
        limits::ARCS.check(self.arcs.items().len() + self.bytes.check_count(count, 16, "arcs")?)?;
        for _ in 0..count {
            scratch.push(self.arc()?);
            if self.arcs_are_padded {
                self.bytes.take::<4>()?;
            }
        }
        self.arcs.push_group(scratch.drain(..));
        Ok(())
    }

    /// Reads the body of a `vector` FST, in which a state takes at least 12 bytes. A state count of
    /// −1 means that the states continue to the end of the file.
    fn read_vector_body(&mut self, num_states: i64) -> Result<()> {
        let expected = (num_states != -1)
            .then(|| self.bytes.check_count(num_states, 12, "states"))
            .transpose()?;
        let mut scratch = Vec::new();
        while expected.map_or(self.bytes.remaining() > 0, |count| self.finals.len() < count) {
            let (weight, count) = (self.weight()?, self.bytes.i64()?);
            self.finals.push(weight);
            limits::STATES.check(self.finals.len())?;
            self.add_arcs(count, &mut scratch)?;
        }
        Ok(())
    }

    /// Reads the body of a `const` FST. A state takes at least 20 bytes: its final weight, the
    /// position and the number of its arcs, and its numbers of input and output ε arcs.
    fn read_const_body(&mut self, num_states: i64, num_arcs: i64, is_aligned: bool) -> Result<()> {
        limits::ARCS.check(num_arcs.clamp(0, i32::MAX.into()) as usize)?;
        let align = |bytes: &mut ByteReader| {
            if is_aligned {
                bytes.align()
            }
        };
        align(&mut self.bytes);
        let mut counts = Vec::with_capacity(self.bytes.check_count(num_states, 20, "states")?);
        let mut total = 0;
        for _ in 0..num_states {
            let (weight, position, count) =
                (self.weight()?, self.index("position")?, self.index("count")?);
            let _epsilon_counts = self.bytes.i64()?;
            if i64::from(position) != total {
                return Err(self
                    .bytes
                    .damaged("a state's arcs do not follow those of the state before"));
            }
            total += i64::from(count);
            self.finals.push(weight);
            counts.push(count);
        }
        align(&mut self.bytes);
        let mut scratch = Vec::new();
        counts.into_iter().try_for_each(|count| self.add_arcs(count.into(), &mut scratch))
    }
}
