//! An HMM's tables as they are written in a file, before rows and columns are matched to states.
//! The reader for each text layout produces [`Tables`], and `assemble.rs` builds the HMM.

/// A row or a cell of a table, with its name and its line.
#[derive(Clone, Debug)]
pub(super) struct Located<T> {
    /// The key or heading. If `None`, the row or cell is identified by its position.
    pub name: Option<String>,
    /// The line in the file, counted from 1.
    pub line: u32,
    /// A row's cells, or a cell's number.
    pub content: T,
}

/// A number in a table, with its location so that it can be edited.
#[derive(Clone, Copy, Debug)]
pub(super) struct Number {
    pub value: f64,
    /// Where the number is written. In JSON this is its offset in the parsed document. In delimited
    /// text it is how many numbers follow it on its line.
    pub location: usize,
}

/// One cell of a table.
pub(super) type Cell = Located<Number>;

/// One row of a table, or a vector such as the start probabilities.
pub(super) type Row = Located<Vec<Cell>>;

/// A matrix as it is written. Its rows may have different lengths if their cells are named.
#[derive(Debug)]
pub(super) struct RawMatrix {
    /// The line on which the table begins.
    pub line: u32,
    pub rows: Vec<Row>,
}

/// Everything that a file says about an HMM.
pub(super) struct Tables {
    /// The start probabilities, if the file has them.
    pub start: Option<Row>,
    pub transitions: RawMatrix,
    pub emissions: RawMatrix,
    /// The names of the states, if the file lists them.
    pub states: Option<Vec<String>>,
    /// The probability of ending in each state, if the file has them.
    pub end: Option<Row>,
    /// The file's lists of observation symbols.
    pub symbol_lists: Vec<SymbolList>,
}

/// A list of observation symbols: either the alphabet, or a sequence to decode.
pub(super) struct SymbolList {
    /// The name under which the file gives the list.
    pub key: String,
    pub items: Vec<String>,
}

/// How far a row's sum may be from 1 for the row to count as a probability distribution.
pub(super) const SUM_TOLERANCE: f64 = 0.02;

impl Tables {
    /// Returns the two required tables, with none of the optional ones.
    pub fn new(transitions: RawMatrix, emissions: RawMatrix) -> Self {
        Self {
            transitions,
            emissions,
            start: None,
            end: None,
            states: None,
            symbol_lists: Vec::new(),
        }
    }
}
