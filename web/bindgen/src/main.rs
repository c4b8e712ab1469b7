//! Usage: aks-web-bindgen MODULE FOLDER. Writes the module, its JavaScript and its types there.

use std::error::Error;

use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let [module, folder] = &arguments[..] else {
        return Err("expected MODULE FOLDER".into());
    };
    Bindgen::new()
        .input_path(module)
        .out_name("aks")
        .web(true)?
        .typescript(true)
        .remove_name_section(true)
        .remove_producers_section(true)
        .generate(folder)?;
    Ok(())
}
