//! `tropiscope-bindings MODULE FOLDER` does what `wasm-bindgen --target web` does. That program takes
//! minutes to build, mostly for its test runner.

use std::error::Error;

use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments = Vec::from_iter(std::env::args_os().skip(1));
    let [module, folder] = &arguments[..] else { return Err("Give a module and a folder.".into()) };
    let mut bindgen = Bindgen::new();
    bindgen
        .input_path(module)
        .out_name("tropiscope")
        .web(true)?
        .typescript(true)
        .omit_default_module_path(false);
    Ok(bindgen.generate(folder)?)
}
