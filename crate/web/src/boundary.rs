//! Converts values and errors to and from JavaScript.

use std::io;

use js_sys::{Array, Object, Reflect, Uint8Array};
use muster::internal::{Files, Parts};
use muster_files::Format;
use serde::Serialize;
use serde::de::DeserializeOwned;
use wasm_bindgen::prelude::*;
use web_sys::{Blob, FileReaderSync};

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

/// The files that the page sent, or those in the bundle that they come down to. A content is a
/// `Uint8Array`, or in a worker a `Blob`, which is read only if it is needed.
pub fn files_from(paths: Vec<String>, contents: Vec<JsValue>) -> Result<Files, muster::Error> {
    let mut files = Files::default();
    for (path, content) in paths.iter().zip(contents) {
        match content.dyn_into::<Uint8Array>() {
            Ok(bytes) => files.add(path, bytes.length().into(), move || Ok(bytes.to_vec())),
            Err(other) => {
                let blob: Blob = other.unchecked_into();
                let again = blob.clone();
                files.add_large(
                    path,
                    blob.size() as u64,
                    move || read(&blob),
                    move || Ok(in_parts(again.clone())),
                );
            }
        }
    }
    files.unpacked()
}

/// Each file with its name, its content and the reader that opens it.
pub fn sources_to_js(files: Vec<(String, Vec<u8>)>) -> JsValue {
    let source = |(name, bytes): (String, Vec<u8>)| {
        let reader =
            Format::of(&name, &bytes).map_or(JsValue::NULL, |format| format.reader().into());
        let object = Object::new();
        for (key, value) in [
            ("name", name.into()),
            ("content", Uint8Array::from(&bytes[..]).into()),
            ("reader", reader),
        ] {
            Reflect::set(&object, &key.into(), &value).unwrap_throw();
        }
        JsValue::from(object)
    };
    files.into_iter().map(source).collect::<Array>().into()
}

fn in_parts(blob: Blob) -> Parts {
    let length = blob.size() as u64;
    let part = move |offset: u64, count: usize| {
        let part = blob.slice_with_f64_and_f64(offset as f64, offset as f64 + count as f64);
        read(&part.map_err(|_| io::Error::other("the browser gives no part of it"))?)
    };
    Parts { length, read: Box::new(part) }
}

fn read(blob: &Blob) -> io::Result<Vec<u8>> {
    let buffer = FileReaderSync::new().and_then(|reader| reader.read_as_array_buffer(blob));
    let buffer = buffer.map_err(|_| {
        io::Error::other("it was moved or changed meanwhile. Pick or drop it again")
    })?;
    Ok(Uint8Array::new(&buffer).to_vec())
}
