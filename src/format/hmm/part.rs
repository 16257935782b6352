//! Recognises which part of an HMM a name refers to. The name may be a JSON key, a table's title or
//! a file's name, such as `pi`, `transmat` or `emission_probs`.

/// One of the tables or lists that define an HMM.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum HmmPart {
    /// The probability of starting in each state.
    Start,
    Transitions,
    Emissions,
    /// The probability of ending in each state.
    End,
    /// The names of the states.
    States,
    /// The alphabet of observation symbols, or a sequence of them to decode.
    Observations,
}

/// Splits a name into lower-case words, at non-letters and at camelCase boundaries.
pub(crate) fn split_into_words(name: &str) -> Vec<String> {
    let (mut spaced, mut last) = (String::new(), ' ');
    for letter in name.chars() {
        if letter.is_uppercase() && last.is_lowercase() {
            spaced.push(' ');
        }
        spaced.push(if letter.is_alphabetic() { letter } else { ' ' });
        last = letter;
    }
    spaced.to_lowercase().split_whitespace().map(Into::into).collect()
}

impl HmmPart {
    /// Returns whether the part holds probabilities, and not names.
    pub fn is_table(self) -> bool {
        !matches!(self, Self::States | Self::Observations)
    }

    /// Returns the part that has this usual name. Case and non-letters are ignored, and so are
    /// suffixes such as `_p`, `prob` and `Matrix`.
    pub fn from_name(name: &str) -> Option<Self> {
        let letters: String = name.to_lowercase().chars().filter(|c| c.is_alphabetic()).collect();
        let suffixes = [
            "matrix",
            "table",
            "vector",
            "probabilities",
            "probability",
            "probs",
            "prob",
            "mat",
            "p",
        ];
        let stem = suffixes.iter().fold(letters.as_str(), |stem, suffix| {
            stem.strip_suffix(suffix).filter(|rest| !rest.is_empty()).unwrap_or(stem)
        });
        Some(match stem {
            "start" | "initial" | "init" | "pi" | "π" | "prior" | "priors" => Self::Start,
            "transition" | "transitions" | "trans" | "a" => Self::Transitions,
            "emission" | "emissions" | "emit" | "b" => Self::Emissions,
            // With a suffix, as in `observation_matrix`, the word means the emission table.
            "observation" if stem != letters => Self::Emissions,
            "states" | "statenames" | "hiddenstates" => Self::States,
            "observations" | "symbols" | "alphabet" | "obs" | "vocabulary" => Self::Observations,
            _ => return None,
        })
    }

    /// Returns the part that a name refers to, by [`Self::from_name`] or else by a keyword in a
    /// longer name such as `log_transition_matrix_A`.
    pub fn from_description(name: &str) -> Option<Self> {
        Self::from_name(name).or_else(|| {
            let words = split_into_words(name);
            let words = Vec::from_iter(words.iter().map(|word| {
                word.strip_prefix("log").filter(|rest| !rest.is_empty()).unwrap_or(word)
            }));
            let has_prefix = |stems: &[&str]| {
                words.iter().any(|word| stems.iter().any(|stem| word.starts_with(stem)))
            };
            let has_word = |names: &[&str]| words.iter().any(|word| names.contains(word));
            let suggests_table =
                has_prefix(&["prob", "mat", "like", "dist", "model", "table"]) || has_word(&["p"]);
            // The first rule that matches wins. `ESTTR` and `ESTE` are the names in MATLAB's
            // documentation for estimated tables, and `tpm` stands for transition probability
            // matrix.
            Some(match () {
                () if has_word(&["end", "ends", "stop"])
                    || has_prefix(&["endprob", "ending", "final", "termin"]) =>
                {
                    Self::End
                }
                () if has_prefix(&["start", "init", "prior", "begin"])
                    || has_word(&["pi", "π"]) =>
                {
                    Self::Start
                }
                () if has_prefix(&["name", "space", "symbol", "vocab", "alphabet", "seq"])
                    && !suggests_table =>
                {
                    match has_prefix(&["state", "hidden"]) {
                        true => Self::States,
                        false => Self::Observations,
                    }
                }
                () if has_prefix(&["emis", "emit", "outprob", "obsmat", "obsprob", "sensor"])
                    || has_word(&["este"]) =>
                {
                    Self::Emissions
                }
                () if has_prefix(&["obs", "output"]) => {
                    if suggests_table {
                        Self::Emissions
                    } else {
                        Self::Observations
                    }
                }
                () if has_prefix(&["transi", "transm", "transp"])
                    || has_word(&["trans", "tr", "esttr", "tpm"]) =>
                {
                    Self::Transitions
                }
                // Textbooks call the transition matrix A or T, and the emission matrix B or E.
                () if words.len() <= 2 && has_word(&["a", "t"]) => Self::Transitions,
                () if words.len() <= 2 && has_word(&["b", "e"]) => Self::Emissions,
                () if has_prefix(&["state"]) && !suggests_table => Self::States,
                () => return None,
            })
        })
    }
}
