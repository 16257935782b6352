//! Lets JavaScript list the operations on machines, apply one by name, and ask where the result's
//! states came from.

use js_sys::{Array, Function, Object};
use serde::Serialize;
use tsify::Ts;
use wasm_bindgen::prelude::*;

use super::arguments::{cancellable_reporter, state_id, to_state_ids};
use super::convert::to_js;
use super::model::WasmModel;
use crate::decode::{ControllerKind, ControllerOptions};
use crate::fst::StateId;
use crate::number::format_short;
use crate::operation::{Operation, Value};
use crate::tune::landscape_analysis::DEFAULT_LANDSCAPE_BUDGET;
use crate::view::derivation::Derivation;
use crate::{Error, Result};

/// The settings of one kind of controller, which adapts the beam from frame to frame.
#[derive(Serialize)]
struct ControllerPresets {
    /// The values of the settings that are not given.
    defaults: ControllerOptions,
    /// The settings that the page fills in when the user picks this kind.
    suggestion: ControllerOptions,
}

/// The declarations that the package and the page are generated from.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Catalogue {
    operations: &'static [Operation],
    controllers: [ControllerPresets; 4],
    /// The default limit on the work of decoding one input at every θ or κ.
    landscape_budget: f64,
}

/// Returns the core's declarations of its operations and beam controllers. The build writes them
/// out as TypeScript.
#[wasm_bindgen]
pub fn catalogue() -> JsValue {
    let presets = |kind: ControllerKind| ControllerPresets {
        defaults: kind.defaults(),
        suggestion: kind.suggested_options(),
    };
    let catalogue = Catalogue {
        operations: Operation::all(),
        controllers: ControllerKind::ALL.map(presets),
        landscape_budget: DEFAULT_LANDSCAPE_BUDGET,
    };
    serde_wasm_bindgen::to_value(&catalogue).unwrap_or_default()
}

/// A state of one of an operation's operands.
#[derive(Serialize, tsify::Tsify)]
pub struct Origin {
    /// The operand's index. 0 is the machine whose method was called.
    operand: usize,
    /// The state's id in that operand.
    state: StateId,
}

/// Converts the value of the setting `name`: a boolean, a number, a string, or an array of pairs of
/// a state id and a weight.
fn setting_from_js(name: &str, js_value: &JsValue) -> Result<Value> {
    let invalid = || Error::invalid_option("A setting", "valid", format!("this value of “{name}”"));
    if let Some(flag) = js_value.as_bool() {
        return Ok(Value::Flag(flag));
    }
    if let Some(number) = js_value.as_f64() {
        return Ok(Value::Number(number));
    }
    if let Some(choice) = js_value.as_string() {
        return Ok(Value::Choice(choice));
    }
    let state_weight = |pair: JsValue| {
        let pair = pair.dyn_into::<Array>().map_err(|_| invalid())?;
        let number = |index| pair.get(index).as_f64().ok_or_else(invalid);
        Ok((state_id(number(0)?)?, number(1)?))
    };
    let pairs = js_value.dyn_ref::<Array>().ok_or_else(invalid)?;
    pairs.iter().map(state_weight).collect::<Result<_>>().map(Value::StateWeights)
}

#[wasm_bindgen]
impl WasmModel {
    /// Applies the named operation, with this machine as the first operand and `others` as the
    /// rest. The call frees `others`, so pass handles from `share()`. `progress` receives the
    /// fraction of work done, and can cancel by returning `false`.
    pub fn apply(
        &self,
        operation: &str,
        others: Vec<WasmModel>,
        settings: &Object,
        progress: Option<Function>,
    ) -> Result<Self> {
        let entries = Vec::from_iter(Object::entries(settings).iter().map(|entry| {
            let entry = Array::from(&entry);
            (entry.get(0).as_string().unwrap_or_default(), entry.get(1))
        }));
        let values = entries
            .iter()
            .map(|(name, js_value)| Ok((name.as_str(), setting_from_js(name, js_value)?)));
        let values = values.collect::<Result<Vec<_>>>()?;
        let operands = Vec::from_iter([self].into_iter().chain(&others).map(|model| &model.fst));
        let derived = Operation::named(operation)?.apply_reporting(
            &operands,
            &values,
            &mut cancellable_reporter(progress),
        )?;
        Ok(self.with_derived(derived))
    }

    /// Returns the data for drawing the operation that made this machine, or nothing if none did.
    /// `keeps_weights` says whether the operation preserves the weight of every string pair. Of a
    /// large machine, only the surroundings of the states `centres` are included. The call frees
    /// `operands`, so pass handles from `share()`.
    pub fn derivation(
        &self,
        operands: Vec<WasmModel>,
        keeps_weights: bool,
        centres: &[f64],
    ) -> Result<Option<Ts<Derivation>>> {
        let operands = Vec::from_iter(operands.iter().map(|model| &model.fst));
        let view = |derived| {
            to_js(&Derivation::of(&operands, derived, keeps_weights, &to_state_ids(centres)))
        };
        self.derived.as_ref().map(view).transpose()
    }

    /// Returns the operands' states that a state stands for. The list is empty if no operation made
    /// this machine.
    pub fn origins(&self, id: f64) -> Result<Vec<Ts<Origin>>> {
        let missing =
            || Error::invalid_option("The state", "one of the machine's", format_short(id));
        let state = self.fst.state(state_id(id)?).ok_or_else(missing)?;
        let origins = self.derived.iter().flat_map(|derived| derived.origins(state));
        origins
            .map(|origin| to_js(&Origin { operand: origin.operand, state: origin.state }))
            .collect()
    }
}
