//! The crate's error type, and helpers for quoting user text in its messages.

use serde::Serialize;

/// The result of anything in this crate that can fail.
pub type Result<T> = std::result::Result<T, Error>;

/// An error from this crate. Its `Display` text is a sentence for the user, and [`Error::code`]
/// gives a stable name for programs.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file is malformed.
    #[error("{}{message}", line.map(|line| format!("Line {line}: ")).unwrap_or_default())]
    Syntax {
        /// What was found and what was expected.
        message: String,
        /// The line of the error, counted from 1, if it is known.
        line: Option<u32>,
    },
    /// A file or a request is of a kind that is recognised but not supported.
    #[error("{0}")]
    Unsupported(String),
    /// An input symbol is not in the model's alphabet.
    #[error("Input symbol {position}, “{symbol}”, is unknown. The model reads {known}.")]
    UnknownSymbol {
        /// The symbol, shortened if it is long.
        symbol: String,
        /// The symbol's position in the input, counted from 1.
        position: usize,
        /// The first few symbols of the alphabet.
        known: String,
    },
    /// A setting is outside its valid range.
    #[error("{name} must be {expected}, not {found}.")]
    InvalidOption {
        /// The setting's name.
        name: &'static str,
        /// A description of the valid range.
        expected: String,
        /// The value that was given.
        found: String,
    },
    /// Two things do not fit together, such as a machine and scores with too few columns.
    #[error("{0}")]
    Mismatch(String),
    /// The files fit together in more than one way, with different results.
    #[error("{0}")]
    Ambiguous(String),
    /// A size exceeds one of the [limits](crate::limits).
    #[error("{0}")]
    Limit(String),
    /// The web page's engine (this crate, compiled to WebAssembly) would exceed its memory budget.
    #[doc(hidden)]
    #[error(
        "This would take the engine past its memory budget of {} GB. Use a narrower beam, a \
         shorter input or fewer steps.",
        crate::number::format_short(*bytes as f64 / f64::from(1 << 30))
    )]
    MemoryBudget {
        /// The budget, in bytes.
        bytes: usize,
    },
    /// A cycle has a negative weight, so no shortest path exists.
    #[error("The cycle {0} weighs {weight}: each turn lowers the cost, so no path is cheapest.",
        weight = crate::number::format_short(.0.weight))]
    NegativeCycle(Cycle),
    /// Determinization would never end, because two cycles read the same input but differ in weight
    /// or output. The machine lacks the twins property.
    #[error("{message}")]
    #[non_exhaustive]
    NotDeterminizable {
        /// The input that leads to the two cycles, and how they differ.
        message: String,
        /// The two cycles.
        cycles: Box<[Cycle; 2]>,
    },
    /// A transducer cannot be determinized because it is not functional: an input has two outputs.
    #[error("The input {} has two outputs, {} and {}. A deterministic machine can give it only one.",
        format_symbols(input), format_symbols(&outputs[0]), format_symbols(&outputs[1]))]
    #[non_exhaustive]
    TwoOutputs {
        /// The input's symbols, without ε.
        input: Vec<String>,
        /// The symbols of each output, without ε.
        outputs: [Vec<String>; 2],
    },
    /// The caller asked for an operation to stop.
    #[error("The operation was cancelled.")]
    Cancelled,
}

impl Error {
    /// Returns a stable name for the kind of error, which programs can rely on.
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

    /// Returns the line of the error, counted from 1, if it is known.
    pub fn line(&self) -> Option<u32> {
        match self {
            Self::Syntax { line, .. } => *line,
            Self::NegativeCycle(cycle) => cycle.line,
            _ => None,
        }
    }

    /// Returns the error with the file's name in front of its message. Only the kinds of error that
    /// describe a file's contents are changed. An empty name adds no prefix. A syntax error's line
    /// becomes part of its message.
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

    /// Creates a syntax error at a line, counted from 1.
    pub(crate) fn syntax_at(line: u32, message: impl Into<String>) -> Self {
        Self::Syntax { message: message.into(), line: Some(line) }
    }

    /// Creates a syntax error that has no line.
    pub(crate) fn syntax(message: impl Into<String>) -> Self {
        Self::Syntax { message: message.into(), line: None }
    }

    /// Creates the error "`name` must be `expected`, not `found`."
    pub(crate) fn invalid_option(
        name: &'static str,
        expected: impl Into<String>,
        found: impl ToString,
    ) -> Self {
        Self::InvalidOption { name, expected: expected.into(), found: found.to_string() }
    }
}

/// A cycle in a machine or a matrix, listed from its lowest state.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Cycle {
    /// The state ids in the order of travel. The first is not repeated at the end.
    pub states: Vec<u64>,
    /// The index of the arc that leaves each of those states. It is empty for a cycle in a matrix.
    pub arcs: Vec<u32>,
    /// The sum of the arcs' weights.
    pub weight: f64,
    /// A line of text that defined one of the arcs, or `None` if no line is known.
    #[serde(skip)]
    pub line: Option<u32>,
}

impl std::fmt::Display for Cycle {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        const MAX_STATES_SHOWN: usize = 12;
        for state in self.states.iter().take(MAX_STATES_SHOWN) {
            write!(out, "{state} → ")?;
        }
        if self.states.len() > MAX_STATES_SHOWN {
            write!(out, "… → ")?;
        }
        self.states.first().map_or(Ok(()), |first| write!(out, "{first}"))
    }
}

/// Shortens user text to at most 40 characters of its first line, for a message. A combining accent
/// is shown separately, because the two Unicode encodings of `é` are different labels that look the
/// same.
pub(crate) fn excerpt(text: &str) -> String {
    let line = text.split('\n').next().unwrap_or_default();
    let mut letters = line.chars();
    let is_combining_accent = |c: char| ('\u{300}'..='\u{36f}').contains(&c);
    let display = |c: char| if is_combining_accent(c) { format!("◌{c}") } else { c.into() };
    let start: String = letters.by_ref().take(40).map(display).collect();
    start + if letters.next().is_some() || line.len() < text.len() { "…" } else { "" }
}

/// Formats a string of symbols in quotation marks, for a message. Omits the middle of a long
/// string.
pub(crate) fn format_symbols(symbols: &[String]) -> String {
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

/// Formats the first eight names as a quoted list, for a message. Returns "nothing" if there are no
/// names.
pub(crate) fn format_first_few<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    let mut names = names.into_iter();
    let listed: Vec<_> =
        names.by_ref().take(8).map(|name| format!("“{}”", excerpt(name))).collect();
    if listed.is_empty() {
        return "nothing".into();
    }
    listed.join(", ") + if names.next().is_some() { ", …" } else { "" }
}
