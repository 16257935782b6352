//! What each sign that files belong together is worth. The assignment with the most points wins.
//!
//! The scale: to use a file at all is worth about 30, that it fits the others about as much again,
//! and its name about half of that. So a name never outweighs a misfit.

pub(super) type Points = i32;

/// A file serves as what it looks like.
pub(super) const AS_IT_LOOKS: Points = 30;
/// A file can be read in a role that it does not look like.
pub(super) const AS_IT_CAN: Points = 6;
/// It looks right but cannot be read. This beats leaving it out, so the fault is reported.
pub(super) const FAULTY: Points = 15;
pub(super) const BY_NAME: Points = 15;
/// A finished graph's name must beat a part that comes with one more symbol table.
pub(super) const BY_GRAPHS_NAME: Points = 25;
pub(super) const AGAINST_NAME: Points = -20;
/// A symbol table is taken for a CTC vocabulary although its machine is there.
pub(super) const PASSING_OVER_MACHINE: Points = -40;

/// As many columns as labels, or a header that names them.
pub(super) const COLUMNS_MATCH: Points = 40;
/// A few columns that no label reads, or one for a blank that is not listed.
pub(super) const COLUMNS_NEARLY_MATCH: Points = 33;
pub(super) const MATCH_WHEN_TURNED: Points = 25;
/// The columns fit only in an unusual way, or many go unread.
pub(super) const COLUMNS_BARELY_FIT: Points = 5;
pub(super) const MISFIT: Points = -25;
pub(super) const SYMBOLS_KNOWN: Points = 30;
/// With this for its look, a string of known symbols ties with scores that match.
pub(super) const AS_LIKELY_AS_SCORES: Points = AS_IT_LOOKS + COLUMNS_MATCH - SYMBOLS_KNOWN;
/// Each further file of the same kind as the input, which is another utterance.
pub(super) const FURTHER_UTTERANCE: Points = 25;
/// An input that was open already, or that came inside the model's file.
pub(super) const INPUT_AT_HAND: Points = 2;

/// A table has a name for every label number on a side. Any large table does.
pub(super) const TABLE_COVERS_NUMBERS: Points = 7;
pub(super) const TABLE_COVERS_NAMES: Points = 18;
pub(super) const TABLE_BY_NAME: Points = 6;
/// With nothing else to go by, a table names the output, which is what people want to read.
pub(super) const TABLE_ON_OUTPUT: Points = 2;

/// A lexicon or a language model is the model only where nothing else can be.
pub(super) const PART_ALONE: Points = 4;
/// A recogniser's part. This beats a word list's serving as the model.
pub(super) const AS_PART: Points = 40;

/// Each of an HMM's tables, when they assemble.
pub(super) const HMM_TABLE: Points = 25;
/// Each warning that assembling them gives.
pub(super) const HMM_DOUBT: Points = -3;
