//! Puts the WebAssembly, its bindings, the scripts and the style into one HTML file.

use anyhow::{Context, Result, ensure};
use base64::prelude::{BASE64_STANDARD, Engine};
use std::fs;
use std::io::Write;
use std::path::Path;

const LARGEST_PAGE: usize = 5_000_000;

fn main() -> Result<()> {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let [module, output] = &arguments[..] else { anyhow::bail!("usage: pack MODULE.wasm PAGE.html") };
    let mut bindgen = wasm_bindgen_cli_support::Bindgen::new();
    let mut bound = bindgen.input_path(module).no_modules(true)?.remove_name_section(true).generate_output()?;
    let source = |name: &str| {
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("page").join(name);
        fs::read_to_string(&path).with_context(|| format!("cannot read {}", path.display()))
    };
    let mut zipped = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::best());
    zipped.write_all(&bound.wasm_mut().emit_wasm())?;
    let mut page = source("index.html")?;
    for (place, text) in [
        ("/* style */", source("style.css")?),
        ("/* worker */", bound.js().to_string() + &source("worker.js")?),
        ("/* page */", [source("storage.js")?, source("engine.js")?, source("page.js")?].concat()),
        ("/* module */", BASE64_STANDARD.encode(zipped.finish()?)),
    ] {
        ensure!(page.contains(place) && !text.contains("</script"), "cannot fill in {place}");
        page = page.replacen(place, &text, 1);
    }
    ensure!(page.len() < LARGEST_PAGE, "the page is {} bytes, past the limit of {LARGEST_PAGE}", page.len());
    fs::write(output, &page)?;
    println!("{output}: {} bytes", page.len());
    Ok(())
}
