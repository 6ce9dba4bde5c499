//! The calculator, as the page's worker calls it. Everything crosses as text.
#![cfg(target_family = "wasm")]

use wasm_bindgen::prelude::wasm_bindgen;

#[wasm_bindgen]
pub struct Calculator(gfxcalc::page::Page);

#[wasm_bindgen]
impl Calculator {
    #[wasm_bindgen(constructor)]
    pub fn new(seed: u32, progress: &str) -> Self {
        Self(gfxcalc::page::Page::new(seed.into(), progress))
    }

    pub fn reply(&mut self, request: &str) -> String {
        self.0.reply(request)
    }
}
