//! What people call the parts of an HMM.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Part {
    Start,
    Transitions,
    Emissions,
    End,
    States,
    /// The symbols that can be seen, or a sequence that was.
    Observations,
}

/// In lower case, split at what is not a letter and where a capital begins a word.
pub(crate) fn words_in(name: &str) -> Vec<String> {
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

impl Part {
    pub fn is_table(self) -> bool {
        !matches!(self, Self::States | Self::Observations)
    }

    /// By a usual name, in any letter case, with or without `_`, `_p`, `prob` or `Matrix` after it.
    pub fn named(name: &str) -> Option<Self> {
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
            "observation" if stem != letters => Self::Emissions,
            "states" | "statenames" | "hiddenstates" => Self::States,
            "observations" | "symbols" | "alphabet" | "obs" | "vocabulary" => Self::Observations,
            _ => return None,
        })
    }

    /// As [`Self::named`], or by a telling word in a longer name.
    pub fn described(name: &str) -> Option<Self> {
        Self::named(name).or_else(|| {
            let words = words_in(name);
            let words = Vec::from_iter(words.iter().map(|word| {
                word.strip_prefix("log").filter(|rest| !rest.is_empty()).unwrap_or(word)
            }));
            let has = |stems: &[&str]| {
                words.iter().any(|word| stems.iter().any(|stem| word.starts_with(stem)))
            };
            let is = |names: &[&str]| words.iter().any(|word| names.contains(word));
            let is_table = has(&["prob", "mat", "like", "dist", "model", "table"]) || is(&["p"]);
            Some(match () {
                () if is(&["end", "ends", "stop"])
                    || has(&["endprob", "ending", "final", "termin"]) =>
                {
                    Self::End
                }
                () if has(&["start", "init", "prior", "begin"]) || is(&["pi", "π"]) => Self::Start,
                () if has(&["name", "space", "symbol", "vocab", "alphabet", "seq"])
                    && !is_table =>
                {
                    match has(&["state", "hidden"]) {
                        true => Self::States,
                        false => Self::Observations,
                    }
                }
                () if has(&["emis", "emit", "outprob", "obsmat", "obsprob", "sensor"])
                    || is(&["este"]) =>
                {
                    Self::Emissions
                }
                () if has(&["obs", "output"]) => {
                    if is_table {
                        Self::Emissions
                    } else {
                        Self::Observations
                    }
                }
                () if has(&["transi", "transm", "transp"])
                    || is(&["trans", "tr", "esttr", "tpm"]) =>
                {
                    Self::Transitions
                }
                () if words.len() <= 2 && is(&["a", "t"]) => Self::Transitions,
                () if words.len() <= 2 && is(&["b", "e"]) => Self::Emissions,
                () if has(&["state"]) && !is_table => Self::States,
                () => return None,
            })
        })
    }
}
