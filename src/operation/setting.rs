//! The settings that operations declare, and the values given for them.

use serde::Serialize;

use crate::error::{excerpt, some_of};
use crate::fst::StateId;
use crate::number::short;
use crate::{Error, Result};

/// The value of a setting.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// On or off.
    Flag(bool),
    /// One of a few names.
    Choice(String),
    /// A number.
    Number(f64),
    /// A weight for some states, by id.
    StateWeights(Vec<(StateId, f64)>),
}

#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Setting {
    /// Saved work holds it, so it never changes; nor does its default.
    pub name: &'static str,
    pub title: &'static str,
    pub form: Form,
    /// Whether the package takes it as an argument of its own, and not among the options.
    pub is_positional: bool,
}

#[derive(Clone, Copy, Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) enum Range {
    Width,
    Count,
    Finite,
}

impl Range {
    fn holds(self, number: f64) -> bool {
        match self {
            Self::Width => number >= 0.0,
            Self::Count => number >= 0.0 && number.fract() == 0.0,
            Self::Finite => number.is_finite(),
        }
    }

    fn in_words(self) -> &'static str {
        match self {
            Self::Width => "a number from 0 to ∞",
            Self::Count => "a whole number from 0 up",
            Self::Finite => "a finite number",
        }
    }
}

#[derive(Debug, Serialize)]
#[serde(tag = "kind", rename_all = "camelCase")]
pub(super) enum Form {
    Flag {
        default: bool,
    },
    /// Each option's name and title. The first is the default.
    Choice {
        options: &'static [(&'static str, &'static str)],
    },
    Number {
        default: f64,
        range: Range,
    },
    /// None by default.
    StateWeights,
}

impl Setting {
    pub const fn named(name: &'static str, title: &'static str, form: Form) -> Self {
        Self { name, title, form, is_positional: false }
    }

    pub const fn positional(name: &'static str, title: &'static str, form: Form) -> Self {
        Self { name, title, form, is_positional: true }
    }

    fn default_value(&self) -> Value {
        match self.form {
            Form::Flag { default } => Value::Flag(default),
            Form::Choice { options } => Value::Choice(options[0].0.into()),
            Form::Number { default, .. } => Value::Number(default),
            Form::StateWeights => Value::StateWeights(Vec::new()),
        }
    }

    fn check(&self, value: &Value) -> Result<()> {
        let expected = match (&self.form, value) {
            (Form::Flag { .. }, Value::Flag(_)) | (Form::StateWeights, Value::StateWeights(_)) => {
                return Ok(());
            }
            (Form::Choice { options }, Value::Choice(chosen))
                if options.iter().any(|(name, _)| name == chosen) =>
            {
                return Ok(());
            }
            (Form::Number { range, .. }, &Value::Number(number)) if range.holds(number) => {
                return Ok(());
            }
            (Form::Number { range, .. }, _) => range.in_words().into(),
            (Form::Flag { .. }, _) => "true or false".into(),
            (Form::StateWeights, _) => "pairs of a state and a weight".into(),
            (Form::Choice { options }, _) => {
                format!("one of {}", some_of(options.iter().map(|(name, _)| *name)))
            }
        };
        let found = match value {
            Value::Flag(flag) => flag.to_string(),
            Value::Choice(chosen) => format!("“{}”", excerpt(chosen)),
            Value::Number(number) => short(*number),
            Value::StateWeights(_) => "a list".into(),
        };
        Err(Error::option(self.name, expected, found))
    }
}

/// A value of the declared form for each declared setting. Asking for any other is a bug.
pub(super) struct Settings(Vec<(&'static str, Value)>);

impl Settings {
    pub fn checked(declared: &[Setting], given: &[(&str, Value)]) -> Result<Self> {
        let mut values =
            Vec::from_iter(declared.iter().map(|setting| (setting.name, setting.default_value())));
        for (name, value) in given {
            let Some(place) = declared.iter().position(|setting| setting.name == *name) else {
                let known = some_of(declared.iter().map(|setting| setting.name));
                let found = format!("“{}”", excerpt(name));
                return Err(Error::option("A setting", format!("one of {known}"), found));
            };
            declared[place].check(value)?;
            values[place].1 = value.clone();
        }
        Ok(Self(values))
    }

    fn get(&self, name: &str) -> Option<&Value> {
        self.0.iter().find(|(own, _)| *own == name).map(|(_, value)| value)
    }

    pub fn flag(&self, name: &str) -> bool {
        let Some(Value::Flag(flag)) = self.get(name) else { panic!("{name} is no flag") };
        *flag
    }

    pub fn choice(&self, name: &str) -> &str {
        let Some(Value::Choice(chosen)) = self.get(name) else { panic!("{name} is no choice") };
        chosen
    }

    pub fn number(&self, name: &str) -> f64 {
        let Some(Value::Number(number)) = self.get(name) else { panic!("{name} is no number") };
        *number
    }

    pub fn state_weights(&self, name: &str) -> &[(StateId, f64)] {
        let Some(Value::StateWeights(weights)) = self.get(name) else {
            panic!("{name} is no list")
        };
        weights
    }
}
