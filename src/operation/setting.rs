//! The settings that an operation on machines declares, such as determinization's beam, and the
//! checking of the values that a caller gives for them.

use serde::Serialize;

use crate::error::{excerpt, format_first_few};
use crate::fst::StateId;
use crate::number::format_short;
use crate::{Error, Result};

/// The value of a setting.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// The value of a setting that is on or off.
    Flag(bool),
    /// The name of one of the setting's options.
    Choice(String),
    /// A number.
    Number(f64),
    /// Pairs of a state's id and a weight. They need not cover every state.
    StateWeights(Vec<(StateId, f64)>),
}

/// The declaration of one setting of an operation.
#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Setting {
    /// The identifier. The user's saved work contains it, so neither it nor the setting's default
    /// may change.
    pub name: &'static str,
    /// The label of the setting's control on the page.
    pub title: &'static str,
    pub form: Form,
    /// Whether the JavaScript package takes the setting as a positional argument instead of in the
    /// options object.
    pub is_positional: bool,
}

/// The numbers that a numeric setting allows.
#[derive(Clone, Copy, Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) enum Range {
    /// Any number from 0 to ∞, such as the width of a beam. The JavaScript side
    /// (`scripts/catalogue.mjs`) knows this range as `width`.
    #[serde(rename = "width")]
    NonNegative,
    /// A whole number from 0 up.
    Count,
    /// Any finite number.
    Finite,
}

impl Range {
    fn contains(self, number: f64) -> bool {
        match self {
            Self::NonNegative => number >= 0.0,
            Self::Count => number >= 0.0 && number.fract() == 0.0,
            Self::Finite => number.is_finite(),
        }
    }

    /// Returns the phrase for this range in an error message.
    fn describe(self) -> &'static str {
        match self {
            Self::NonNegative => "a number from 0 to ∞",
            Self::Count => "a whole number from 0 up",
            Self::Finite => "a finite number",
        }
    }
}

/// The type of a setting, with its default and its allowed values.
#[derive(Debug, Serialize)]
#[serde(tag = "kind", rename_all = "camelCase")]
pub(super) enum Form {
    /// A setting that is on or off.
    Flag { default: bool },
    /// One of several options, each given as its name and its title. The first is the default.
    Choice { options: &'static [(&'static str, &'static str)] },
    /// A number within a range.
    Number { default: f64, range: Range },
    /// A list of states with a weight for each. It is empty by default.
    StateWeights,
}

impl Setting {
    /// Declares a setting that the JavaScript package takes in the options object.
    pub const fn named(name: &'static str, title: &'static str, form: Form) -> Self {
        Self { name, title, form, is_positional: false }
    }

    /// Declares a setting that the JavaScript package takes as a positional argument.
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

    /// Fails if `value` has the wrong type or is not among the allowed values.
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
            (Form::Number { range, .. }, &Value::Number(number)) if range.contains(number) => {
                return Ok(());
            }
            (Form::Number { range, .. }, _) => range.describe().into(),
            (Form::Flag { .. }, _) => "true or false".into(),
            (Form::StateWeights, _) => "pairs of a state and a weight".into(),
            (Form::Choice { options }, _) => {
                format!("one of {}", format_first_few(options.iter().map(|(name, _)| *name)))
            }
        };
        let actual = match value {
            Value::Flag(flag) => flag.to_string(),
            Value::Choice(chosen) => format!("“{}”", excerpt(chosen)),
            Value::Number(number) => format_short(*number),
            Value::StateWeights(_) => "a list".into(),
        };
        Err(Error::invalid_option(self.name, expected, actual))
    }
}

/// A valid value for each of an operation's settings. The getters panic on a name or a type that
/// the operation did not declare, since that is a bug in the declaration.
pub(super) struct Settings(Vec<(&'static str, Value)>);

impl Settings {
    /// Returns the caller's values, with the default for each setting that has none. Fails on an
    /// unknown name or an invalid value.
    pub fn checked(declared: &[Setting], arguments: &[(&str, Value)]) -> Result<Self> {
        let mut values =
            Vec::from_iter(declared.iter().map(|setting| (setting.name, setting.default_value())));
        for (name, value) in arguments {
            let Some(index) = declared.iter().position(|setting| setting.name == *name) else {
                let known = format_first_few(declared.iter().map(|setting| setting.name));
                let actual = format!("“{}”", excerpt(name));
                return Err(Error::invalid_option("A setting", format!("one of {known}"), actual));
            };
            declared[index].check(value)?;
            values[index].1 = value.clone();
        }
        Ok(Self(values))
    }

    fn get(&self, name: &str) -> Option<&Value> {
        self.0.iter().find(|(setting_name, _)| *setting_name == name).map(|(_, value)| value)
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
