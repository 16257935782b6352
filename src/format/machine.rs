//! Reading a machine in whichever format it is in.

use super::{att, hmm, openfst, text};
use crate::fst::{Fst, Hmm, Shared, Symbols};
use crate::{Error, Result};

/// What a machine's file leaves open. Start from `ReadOptions::default()`.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// Names and numbers of the input labels.
    pub input_symbols: Option<Symbols>,
    /// Names and numbers of the output labels.
    pub output_symbols: Option<Symbols>,
    /// Whether an arc has one label instead of two. If not given, the columns decide.
    pub acceptor: Option<bool>,
    /// Which machine to read, from 0, of several split by `--`.
    pub index: Option<usize>,
}

impl Fst {
    /// Reads AT&T text or OpenFst's binary format.
    pub fn read(bytes: &[u8], options: &ReadOptions) -> Result<Self> {
        match Model::read(bytes, options)? {
            Model::Fst(fst) => Ok(fst),
            Model::Hmm(_) => Err(Error::Unsupported("This is an HMM: use Hmm.read.".into())),
        }
    }
}

/// Either kind of thing that can be decoded.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub enum Model {
    Fst(Fst),
    Hmm(Hmm),
}

#[doc(hidden)]
impl Model {
    pub fn read(bytes: &[u8], options: &ReadOptions) -> Result<Self> {
        let mut warnings = Vec::new();
        let mut fst = if openfst::is_machine(bytes) {
            openfst::read(bytes, options)?
        } else {
            let text = text::decode(bytes, &mut warnings)?;
            if hmm::recognises(&text) {
                return hmm::read(&text, warnings).map(Self::Hmm);
            }
            att::read(&text, options)?
        };
        let tables = [&options.input_symbols, &options.output_symbols].into_iter().flatten();
        warnings.extend(tables.flat_map(|table| table.warnings.iter().cloned()));
        Shared::make_mut(&mut fst.0).warnings.splice(0..0, warnings);
        Ok(Self::Fst(fst))
    }

    pub fn fst(&self) -> &Fst {
        match self {
            Self::Fst(fst) => fst,
            Self::Hmm(hmm) => hmm.fst(),
        }
    }
}
