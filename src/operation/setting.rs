//! The settings that operations declare, and the values given for them.

use serde::Serialize;

use crate::error::{excerpt, some_of};
use crate::fst::StateId;
use crate::{Error, Result};

/// The value of a setting.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// On or off.
    Flag(bool),
    /// One of a few names.
    Choice(String),
    /// A weight for some states, by id.
    StateWeights(Vec<(StateId, f64)>),
}

#[derive(Debug, Serialize)]
pub(super) struct Setting {
    /// Saved work holds it, so it never changes; nor does its default.
    pub name: &'static str,
    pub title: &'static str,
    pub form: Form,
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
    /// None by default.
    StateWeights,
}

impl Setting {
    fn default_value(&self) -> Value {
        match self.form {
            Form::Flag { default } => Value::Flag(default),
            Form::Choice { options } => Value::Choice(options[0].0.into()),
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
            (Form::Flag { .. }, _) => "true or false".into(),
            (Form::StateWeights, _) => "pairs of a state and a weight".into(),
            (Form::Choice { options }, _) => {
                format!("one of {}", some_of(options.iter().map(|(name, _)| *name)))
            }
        };
        let found = match value {
            Value::Flag(flag) => flag.to_string(),
            Value::Choice(chosen) => format!("“{}”", excerpt(chosen)),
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

    pub fn state_weights(&self, name: &str) -> &[(StateId, f64)] {
        let Some(Value::StateWeights(weights)) = self.get(name) else {
            panic!("{name} is no list")
        };
        weights
    }
}
