use js_sys::{Array, Function, Object};
use serde::Serialize;
use tsify::Ts;
use wasm_bindgen::prelude::*;

use super::arguments::{ids, listener, state_id};
use super::convert::to_js;
use super::model::WasmModel;
use crate::decode::{ControllerKind, ControllerOptions};
use crate::fst::StateId;
use crate::number::short;
use crate::operation::{Operation, Value};
use crate::tune::survey::USUAL_BUDGET;
use crate::view::derivation::Derivation;
use crate::{Error, Result};

#[derive(Serialize)]
struct ControllerEntry {
    defaults: ControllerOptions,
    suggestion: ControllerOptions,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Catalogue {
    operations: &'static [Operation],
    controllers: [ControllerEntry; 4],
    landscape_budget: f64,
}

/// What the core declares. The build writes it out as TypeScript.
#[wasm_bindgen]
pub fn catalogue() -> JsValue {
    let entry = |kind: ControllerKind| ControllerEntry {
        defaults: kind.defaults(),
        suggestion: kind.suggestion(),
    };
    let catalogue = Catalogue {
        operations: Operation::all(),
        controllers: ControllerKind::ALL.map(entry),
        landscape_budget: USUAL_BUDGET,
    };
    serde_wasm_bindgen::to_value(&catalogue).unwrap_or_default()
}

/// A state of one of the machines that an operation took.
#[derive(Serialize, tsify::Tsify)]
pub struct Origin {
    /// Which machine: 0 is the one whose method was called.
    operand: usize,
    /// The state's id there.
    state: StateId,
}

fn value(name: &str, given: &JsValue) -> Result<Value> {
    let invalid = || Error::option("A setting", "valid", format!("this value of “{name}”"));
    if let Some(flag) = given.as_bool() {
        return Ok(Value::Flag(flag));
    }
    if let Some(number) = given.as_f64() {
        return Ok(Value::Number(number));
    }
    if let Some(chosen) = given.as_string() {
        return Ok(Value::Choice(chosen));
    }
    let pair = |pair: JsValue| {
        let pair = pair.dyn_into::<Array>().map_err(|_| invalid())?;
        let number = |index| pair.get(index).as_f64().ok_or_else(invalid);
        Ok((state_id(number(0)?)?, number(1)?))
    };
    let pairs = given.dyn_ref::<Array>().ok_or_else(invalid)?;
    pairs.iter().map(pair).collect::<Result<_>>().map(Value::StateWeights)
}

#[wasm_bindgen]
impl WasmModel {
    /// This machine is the first operand, and `others` the rest. They are used up, so pass shares.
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
        let values = entries.iter().map(|(name, given)| Ok((name.as_str(), value(name, given)?)));
        let values = values.collect::<Result<Vec<_>>>()?;
        let operands = Vec::from_iter([self].into_iter().chain(&others).map(|model| &model.fst));
        let derived = Operation::named(operation)?.apply_reporting(
            &operands,
            &values,
            &mut listener(progress),
        )?;
        Ok(self.with_derived(derived))
    }

    /// Nothing if no operation made this machine. The operands are used up, so pass shares.
    pub fn derivation(
        &self,
        operands: Vec<WasmModel>,
        keeps_weights: bool,
        centres: &[f64],
    ) -> Result<Option<Ts<Derivation>>> {
        let operands = Vec::from_iter(operands.iter().map(|model| &model.fst));
        let view =
            |derived| to_js(&Derivation::of(&operands, derived, keeps_weights, &ids(centres)));
        self.derived.as_ref().map(view).transpose()
    }

    /// Nothing if no operation made this machine.
    pub fn origins(&self, id: f64) -> Result<Vec<Ts<Origin>>> {
        let missing = || Error::option("The state", "one of the machine's", short(id));
        let state = self.fst.state(state_id(id)?).ok_or_else(missing)?;
        let origins = self.derived.iter().flat_map(|derived| derived.origins(state));
        origins.map(|from| to_js(&Origin { operand: from.operand, state: from.state })).collect()
    }
}
