//! Converts values and errors to and from JavaScript.

use js_sys::Uint8Array;
use muster::internal::Files;
use serde::Serialize;
use serde::de::DeserializeOwned;
use wasm_bindgen::prelude::*;

/// Why a file or a change was not accepted. The open scenario is as it was.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Refusal {
    pub message: String,
    /// The input is sound but cannot run, so the user may take it anyway and mend it.
    pub can_insist: bool,
}

impl Refusal {
    pub fn new(message: impl ToString) -> Self {
        Self { message: message.to_string(), can_insist: false }
    }
}

impl From<muster::Error> for Refusal {
    fn from(error: muster::Error) -> Self {
        Self::new(error)
    }
}

impl From<Refusal> for JsValue {
    fn from(refusal: Refusal) -> Self {
        to_js(&refusal)
    }
}

/// Gives the same value that JSON would, with `null` for `None`.
pub fn to_js(value: &impl Serialize) -> JsValue {
    value.serialize(&serde_wasm_bindgen::Serializer::json_compatible()).unwrap_throw()
}

pub fn from_js<T: DeserializeOwned>(value: JsValue) -> Result<T, Refusal> {
    serde_wasm_bindgen::from_value(value).map_err(Refusal::new)
}

/// The files that the page sent, or the files in the bundle if it sent one bundle.
pub fn files_from(names: Vec<String>, contents: &[Uint8Array]) -> Result<Files, muster::Error> {
    Files(names.into_iter().zip(contents.iter().map(Uint8Array::to_vec)).collect()).unpacked()
}
