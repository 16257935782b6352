//! Reading `vector` and `const` machines.

use std::borrow::Cow;

use super::bytes::Bytes;
use super::{HAS_INPUT_SYMBOLS, HAS_OUTPUT_SYMBOLS, IS_ALIGNED, SYMBOLS_MAGIC};
use crate::error::excerpt;
use crate::format::{ReadOptions, foreign};
use crate::fst::{Arc, Fst, Naming, Parts, State, Symbols};
use crate::number::short;
use crate::tropical::digraph::Groups;
use crate::tropical::weight;
use crate::{Error, Result, limits};

struct Reader<'a> {
    bytes: Bytes<'a>,
    /// Whether a weight has eight bytes instead of four.
    is_wide: bool,
    /// `const` dumps its arcs from memory, where a wide one is padded to 24 bytes.
    arcs_are_padded: bool,
    sides: [Symbols; 2],
    finals: Vec<f64>,
    arcs: Groups<Arc>,
    warnings: Vec<String>,
}

pub(crate) fn read(file: &[u8], options: &ReadOptions) -> Result<Fst> {
    limits::FILE_BYTES.check(file.len())?;
    let mut bytes = Bytes::new(file);
    bytes.i32()?;
    let (kind, arc_type) = (bytes.string()?, bytes.string()?);
    let warnings = check_types(&kind, &arc_type)?;
    let (version, flags, _properties) = (bytes.i32()?, bytes.i32()?, bytes.i64()?);
    let (start, states, arcs) = (bytes.i64()?, bytes.i64()?, bytes.i64()?);
    limits::STATES.check(states.clamp(0, i32::MAX.into()) as usize)?;

    let mut side = |flag: i32, given: &Option<Symbols>| -> Result<Symbols> {
        let embedded = (flags & flag != 0).then(|| symbols(&mut bytes)).transpose()?;
        Ok(given.clone().or(embedded).unwrap_or_else(|| Symbols::new("0", Naming::Numbers)))
    };
    let sides = [
        side(HAS_INPUT_SYMBOLS, &options.input_symbols)?,
        side(HAS_OUTPUT_SYMBOLS, &options.output_symbols)?,
    ];
    let is_wide = arc_type.ends_with("64");
    let mut reader = Reader {
        bytes,
        is_wide,
        arcs_are_padded: is_wide && kind == "const",
        sides,
        finals: Vec::new(),
        arcs: Groups::new(),
        warnings,
    };
    match &*kind {
        "vector" => reader.vector(states)?,
        // Version 1 is always aligned, although it does not say so.
        _ => reader.constant(states, arcs, flags & IS_ALIGNED != 0 || version == 1)?,
    }

    let Reader { bytes, sides, finals, arcs, warnings, .. } = reader;
    let targets = arcs.items().iter().map(|arc| i64::from(arc.target));
    if let Some(stray) = targets
        .chain((start != -1).then_some(start))
        .find(|state| !(0..finals.len() as i64).contains(state))
    {
        return Err(
            bytes.damaged(format!("it names state {stray}, but has {} states", finals.len()))
        );
    }
    let parts = Parts::numbered(0, finals, arcs, sides);
    Ok(Parts { start: State::try_from(start).ok(), warnings, ..parts }.into())
}

fn check_types(kind: &str, arc_type: &str) -> Result<Vec<String>> {
    if arc_type.contains("lattice") {
        return Err(foreign::refusal(foreign::LATTICE));
    }
    if kind != "vector" && kind != "const" {
        return Err(Error::Unsupported(format!(
            "This OpenFst file has the type “{}”, and only vector and const are read. Convert it with: \
             fstconvert --fst_type=vector in.fst out.fst",
            excerpt(kind)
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

pub(crate) fn read_symbols(file: &[u8]) -> Result<Symbols> {
    symbols(&mut Bytes::new(file))
}

fn symbols(bytes: &mut Bytes) -> Result<Symbols> {
    if bytes.i32()? != SYMBOLS_MAGIC {
        return Err(bytes.damaged("a symbol table should begin here"));
    }
    let (_name, _next_key, size) = (bytes.string()?, bytes.i64()?, bytes.i64()?);
    let mut entries = Vec::with_capacity(bytes.fitting(size, 12, "symbols")?);
    for _ in 0..size {
        let (name, key) = (bytes.string()?, bytes.i64()?);
        // No label can refer to a key outside this range.
        entries.extend(
            i32::try_from(key).ok().and_then(|key| u32::try_from(key).ok()).map(|key| (name, key)),
        );
    }
    let mut symbols =
        Symbols::from_entries(&Vec::from_iter(entries.iter().map(|(name, key)| (&**name, *key))));
    if entries.iter().any(|(name, _)| matches!(name, Cow::Owned(_))) {
        symbols.warnings.push("Some symbols are not UTF-8, so they were read as Latin-1.".into());
    }
    Ok(symbols)
}

impl Reader<'_> {
    fn weight(&mut self) -> Result<f64> {
        let value = match self.is_wide {
            true => f64::from_le_bytes(self.bytes.take()?),
            false => f32::from_le_bytes(self.bytes.take()?).into(),
        };
        weight::checked(value)
            .map_err(|why| Error::syntax(format!("The weight {} {why}.", short(value))))
    }

    fn index(&mut self, what: &str) -> Result<u32> {
        let number = self.bytes.i32()?;
        u32::try_from(number).map_err(|_| self.bytes.damaged(format!("{number} is not a {what}")))
    }

    fn arc(&mut self) -> Result<Arc> {
        let numbers = [self.index("label")?, self.index("label")?];
        let [input, output] = [0, 1].map(|side| {
            self.sides[side].with_number(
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

    fn add_arcs(&mut self, count: i64, scratch: &mut Vec<Arc>) -> Result<()> {
        limits::ARCS.check(self.arcs.items().len() + self.bytes.fitting(count, 16, "arcs")?)?;
        for _ in 0..count {
            scratch.push(self.arc()?);
            if self.arcs_are_padded {
                self.bytes.take::<4>()?;
            }
        }
        self.arcs.push_group(scratch.drain(..));
        Ok(())
    }

    /// −1 states means "to the end of the file".
    fn vector(&mut self, states: i64) -> Result<()> {
        let expected =
            (states != -1).then(|| self.bytes.fitting(states, 12, "states")).transpose()?;
        let mut scratch = Vec::new();
        while expected.map_or(self.bytes.remaining() > 0, |states| self.finals.len() < states) {
            let (weight, count) = (self.weight()?, self.bytes.i64()?);
            self.finals.push(weight);
            limits::STATES.check(self.finals.len())?;
            self.add_arcs(count, &mut scratch)?;
        }
        Ok(())
    }

    fn constant(&mut self, states: i64, arcs: i64, is_aligned: bool) -> Result<()> {
        limits::ARCS.check(arcs.clamp(0, i32::MAX.into()) as usize)?;
        let align = |bytes: &mut Bytes| {
            if is_aligned {
                bytes.align()
            }
        };
        align(&mut self.bytes);
        let (mut counts, mut total) =
            (Vec::with_capacity(self.bytes.fitting(states, 20, "states")?), 0);
        for _ in 0..states {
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
