//! Tests of the crate through its public API, in one binary so that they link once.
#![cfg(not(target_arch = "wasm32"))]

mod builder;
mod constructions;
mod corpus;
mod decode_properties;
mod decode_values;
mod edit;
mod eigen;
mod exports;
mod limits;
mod new_states_properties;
mod new_states_values;
mod open_ctc;
mod open_hmm;
mod open_kaldi;
mod open_recogniser;
mod open_scores;
mod open_sets;
mod open_transducers;
mod openfst;
mod operations;
mod read_att;
mod read_binary;
mod read_hmm;
mod read_parts;
mod read_scores;
mod robustness;
mod support;
mod test_set;
mod transform_properties;
mod transform_values;
mod tropical;
mod tune;
mod walkthrough;
mod word_list;
