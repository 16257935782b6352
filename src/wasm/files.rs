//! Sets of files: what opening them would do, and what they hold.

use js_sys::Function;
use tsify::Ts;
use wasm_bindgen::prelude::*;

use super::arguments::whole;
use super::convert::{from_js, to_js};
use super::model::{WasmInput, WasmModel};
use super::stores::JsStore;
use crate::Result;
use crate::format::opening::{NewScores, Plan, Request, plan};
use crate::format::{File, OpenOptions, Opened, Recipe, Role, open, text};
use crate::fst::Shared;

#[wasm_bindgen]
#[derive(Default)]
pub struct WasmFiles {
    pub(super) new: Vec<File>,
    open: Vec<File>,
    open_recipe: Recipe,
}

fn with_role(mut file: File, role: Option<Ts<Role>>) -> Result<File> {
    file.role = role.as_ref().map(from_js).transpose()?;
    Ok(file)
}

#[wasm_bindgen]
impl WasmFiles {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    pub fn add(&mut self, name: String, bytes: Vec<u8>, role: Option<Ts<Role>>) -> Result<()> {
        self.new.push(with_role(File::new(name, bytes), role)?);
        Ok(())
    }

    /// `read` takes a start and an end, and gives those bytes. It is called for as long as anything
    /// made from these files lives.
    #[wasm_bindgen(js_name = addStored)]
    pub fn add_stored(
        &mut self,
        name: String,
        size: f64,
        read: Function,
        role: Option<Ts<Role>>,
    ) -> Result<()> {
        self.new.push(with_role(
            File::stored(name, Shared::new(JsStore { size: size as u64, read })),
            role,
        )?);
        Ok(())
    }

    /// A source of the work that is open, which the new files may be meant for.
    #[wasm_bindgen(js_name = addOpen)]
    pub fn add_open(
        &mut self,
        name: String,
        size: f64,
        read: Function,
        role: Ts<Role>,
    ) -> Result<()> {
        self.open.push(with_role(
            File::stored(name, Shared::new(JsStore { size: size as u64, read })),
            Some(role),
        )?);
        Ok(())
    }

    #[wasm_bindgen(js_name = setOpenRecipe)]
    pub fn set_open_recipe(&mut self, recipe: Ts<Recipe>) -> Result<()> {
        self.open_recipe = from_js(&recipe)?;
        Ok(())
    }

    pub fn plan(&self, new_scores: Ts<NewScores>) -> Result<Ts<Plan>> {
        to_js(&plan(&Request {
            files: &self.new,
            options: OpenOptions::default(),
            open_files: &self.open,
            open_recipe: self.open_recipe.clone(),
            new_scores: from_js(&new_scores)?,
        }))
    }

    pub fn open(&self, options: Ts<OpenOptions>) -> Result<WasmOpened> {
        open(&self.new, &from_js(&options)?).map(Shared::new).map(WasmOpened)
    }
}

#[wasm_bindgen]
pub struct WasmOpened(pub(super) Shared<Opened>);

#[wasm_bindgen]
impl WasmOpened {
    pub fn model(&self) -> WasmModel {
        WasmModel::from(self.0.model.clone()).with_fst(self.0.fst())
    }

    pub fn role(&self, file: usize) -> Result<Option<Ts<Role>>> {
        self.0.roles().get(file).map(to_js).transpose()
    }

    #[wasm_bindgen(getter)]
    pub fn warnings(&self) -> Vec<String> {
        self.0.warnings().to_vec()
    }

    #[wasm_bindgen(getter)]
    pub fn utterances(&self) -> Vec<String> {
        self.0.utterances().map(Into::into).collect()
    }

    pub fn transcript(&self, utterance: f64) -> Result<Option<Vec<String>>> {
        Ok(self.0.transcript(whole("The utterance", utterance, 0)?).map(Into::into))
    }

    pub fn input(&self, utterance: f64) -> Result<WasmInput> {
        self.0.input(whole("The utterance", utterance, 0)?).map(WasmInput::from)
    }
}

#[wasm_bindgen(js_name = textOf)]
pub fn text_of(bytes: &[u8]) -> Result<String> {
    Ok(text::decode(bytes, &mut Vec::new())?.into_owned())
}

/// A file's unpacked bytes, if they are text in some code page.
#[wasm_bindgen(js_name = legacyText)]
pub fn legacy_text(bytes: &[u8]) -> Option<Vec<u8>> {
    text::in_code_page(bytes)
}
