//! What can go wrong, in words that say where and why.

use serde::Serialize;

/// The result of anything in this crate that can fail.
pub type Result<T> = std::result::Result<T, Error>;

/// A failure. Its `Display` is a sentence for the user, and [`Error::code`] is stable.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file that cannot be read as it stands.
    #[error("{}{message}", line.map(|line| format!("Line {line}: ")).unwrap_or_default())]
    Syntax {
        /// What was found and what was expected.
        message: String,
        /// Counted from 1.
        line: Option<u32>,
    },
    /// A file of a kind that is recognised but not read.
    #[error("{0}")]
    Unsupported(String),
    /// An observation outside the model's alphabet.
    #[error("Input symbol {position}, “{symbol}”, is unknown. The model reads {known}.")]
    UnknownSymbol {
        /// As given.
        symbol: String,
        /// Counted from 1.
        position: usize,
        /// The first few symbols of the alphabet.
        known: String,
    },
    /// A setting outside its range.
    #[error("{name} must be {expected}, not {found}.")]
    InvalidOption {
        /// The setting.
        name: &'static str,
        /// Its valid range.
        expected: String,
        /// The value given.
        found: String,
    },
    /// Two things that do not fit together, such as scores with too few columns for a machine.
    #[error("{0}")]
    Mismatch(String),
    /// Files that fit together in more than one way, with different results.
    #[error("{0}")]
    Ambiguous(String),
    /// Something larger than one of the [limits](crate::limits).
    #[error("{0}")]
    Limit(String),
    /// More than the page's engine may hold at once.
    #[doc(hidden)]
    #[error(
        "This would take the engine past its memory budget of {} GB. Use a narrower beam, a \
         shorter input or fewer steps.",
        crate::number::short(*bytes as f64 / f64::from(1 << 30))
    )]
    MemoryBudget {
        /// The budget.
        bytes: usize,
    },
    /// A cycle that makes the operation meaningless.
    #[error("The cycle {0} weighs {weight}: each turn lowers the cost, so no path is cheapest.",
        weight = crate::number::short(.0.weight))]
    NegativeCycle(Cycle),
    /// Determinization would never end, because two cycles read the same input and drift apart.
    #[error("{message}")]
    #[non_exhaustive]
    NotDeterminizable {
        /// What leads to them, and how they differ.
        message: String,
        /// The two.
        cycles: Box<[Cycle; 2]>,
    },
    /// A transducer cannot be determinized, because it gives one input two outputs.
    #[error("The input {} has two outputs, {} and {}. A deterministic machine can give it only one.",
        quoted(input), quoted(&outputs[0]), quoted(&outputs[1]))]
    #[non_exhaustive]
    TwoOutputs {
        /// Its symbols, without ε.
        input: Vec<String>,
        /// Theirs.
        outputs: [Vec<String>; 2],
    },
    /// The caller asked for an operation to stop.
    #[error("The operation was cancelled.")]
    Cancelled,
}

impl Error {
    /// A name for the kind of failure that programs can rely on.
    pub fn code(&self) -> &'static str {
        match self {
            Self::Syntax { .. } => "syntax",
            Self::Unsupported(_) => "unsupported",
            Self::UnknownSymbol { .. } => "unknown-symbol",
            Self::InvalidOption { .. } => "invalid-option",
            Self::Mismatch(_) => "mismatch",
            Self::Ambiguous(_) => "ambiguous",
            Self::Limit(_) => "limit",
            Self::MemoryBudget { .. } => "memory-budget",
            Self::NegativeCycle(_) => "negative-cycle",
            Self::NotDeterminizable { .. } => "not-determinizable",
            Self::TwoOutputs { .. } => "two-outputs",
            Self::Cancelled => "cancelled",
        }
    }

    /// The line at fault, counted from 1.
    pub fn line(&self) -> Option<u32> {
        match self {
            Self::Syntax { line, .. } => *line,
            Self::NegativeCycle(cycle) => cycle.line,
            _ => None,
        }
    }

    /// The same failure, with the name of the file at fault in front.
    pub(crate) fn in_file(&self, name: &str) -> Self {
        let message = if name.is_empty() { self.to_string() } else { format!("{name}: {self}") };
        match self {
            Self::Syntax { .. } => Self::syntax(message),
            Self::Unsupported(_) => Self::Unsupported(message),
            Self::Mismatch(_) => Self::Mismatch(message),
            Self::Limit(_) => Self::Limit(message),
            _ => self.clone(),
        }
    }

    pub(crate) fn at(line: u32, message: impl Into<String>) -> Self {
        Self::Syntax { message: message.into(), line: Some(line) }
    }

    pub(crate) fn syntax(message: impl Into<String>) -> Self {
        Self::Syntax { message: message.into(), line: None }
    }

    pub(crate) fn option(
        name: &'static str,
        expected: impl Into<String>,
        found: impl ToString,
    ) -> Self {
        Self::InvalidOption { name, expected: expected.into(), found: found.to_string() }
    }
}

/// A closed path, written from its lowest state.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Cycle {
    /// State ids in order, without repeating the first.
    pub states: Vec<u64>,
    /// For a machine, the index of the arc that leaves each of those states.
    pub arcs: Vec<u32>,
    /// The sum of the weights.
    pub weight: f64,
    /// Where the first arc was written, if it came from text.
    #[serde(skip)]
    pub line: Option<u32>,
}

impl std::fmt::Display for Cycle {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        const SHOWN: usize = 12;
        for state in self.states.iter().take(SHOWN) {
            write!(out, "{state} → ")?;
        }
        if self.states.len() > SHOWN {
            write!(out, "… → ")?;
        }
        self.states.first().map_or(Ok(()), |first| write!(out, "{first}"))
    }
}

/// User text cut to a length that fits in a message. A combining accent is shown apart, since two
/// spellings of `é` are two labels but look like one.
pub(crate) fn excerpt(text: &str) -> String {
    let line = text.split('\n').next().unwrap_or_default();
    let mut letters = line.chars();
    let shown =
        |c: char| if ('\u{300}'..='\u{36f}').contains(&c) { format!("◌{c}") } else { c.into() };
    let start: String = letters.by_ref().take(40).map(shown).collect();
    start + if letters.next().is_some() || line.len() < text.len() { "…" } else { "" }
}

/// A string of symbols, for a message. Of a long one the middle is left out.
pub(crate) fn quoted(symbols: &[String]) -> String {
    const AT_EACH_END: usize = 12;
    let joined = |part: &[String]| Vec::from_iter(part.iter().map(|name| excerpt(name))).join(" ");
    match symbols.len() {
        0 => "ε".into(),
        length if length <= 2 * AT_EACH_END => format!("“{}”", joined(symbols)),
        length => {
            let (head, tail) = (&symbols[..AT_EACH_END], &symbols[length - AT_EACH_END..]);
            format!("“{} … {}”", joined(head), joined(tail))
        }
    }
}

/// The first few names, for a message.
pub(crate) fn some_of<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    let mut names = names.into_iter();
    let shown: Vec<_> = names.by_ref().take(8).map(|name| format!("“{}”", excerpt(name))).collect();
    if shown.is_empty() {
        return "nothing".into();
    }
    shown.join(", ") + if names.next().is_some() { ", …" } else { "" }
}
