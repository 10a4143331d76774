//! The boundary between the page and an importer. `www/engine/importWorker.ts` has its types.

use js_sys::{Function, Object, Reflect, Uint8Array, Uint16Array};
use muster_import::{Choices, Imported, NamedFile, Overview, Reader, Refusal, import_with};
use serde::Serialize;
use wasm_bindgen::prelude::*;

/// Makes a program a module that holds one reader, and exports `read`.
#[macro_export]
macro_rules! module_for {
    ($reader:path) => {
        use js_sys::{Function, Uint8Array};
        use wasm_bindgen::prelude::*;

        /// Imports files with the user's choices. It throws a refusal.
        #[wasm_bindgen]
        pub fn read(
            names: Vec<String>,
            contents: Vec<Uint8Array>,
            choices: JsValue,
            progress: &Function,
        ) -> Result<JsValue, JsValue> {
            $crate::read($reader, names, &contents, choices, progress)
        }

        fn main() {}
    };
}

/// What a module's `read` does.
///
/// # Errors
/// With a refusal's `message` and `overview`.
pub fn read(
    reader: Reader,
    names: Vec<String>,
    contents: &[Uint8Array],
    choices: JsValue,
    progress: &Function,
) -> Result<JsValue, JsValue> {
    let choices: Choices = serde_wasm_bindgen::from_value(choices)?;
    let files: Vec<NamedFile> =
        names.into_iter().zip(contents.iter().map(Uint8Array::to_vec)).collect();
    let tell = |share: f32| drop(progress.call1(&JsValue::NULL, &share.into()));
    match import_with(reader, &files, &choices, &tell) {
        Ok(Imported { files, metres_per_pixel, warnings, overview }) => {
            let file = |(name, bytes): NamedFile| {
                object([("name", name.into()), ("content", Uint8Array::from(&bytes[..]).into())])
            };
            Ok(object([
                ("files", files.into_iter().map(file).collect::<js_sys::Array>().into()),
                ("metres_per_pixel", to_js(&metres_per_pixel)),
                ("warnings", to_js(&warnings)),
                ("overview", overview_to_js(overview)),
            ]))
        }
        Err(Refusal { message, overview }) => Err(object([
            ("message", message.into()),
            ("overview", overview_to_js(overview.map(|own| *own))),
        ])),
    }
}

/// The pixels cross as one typed array.
fn overview_to_js(overview: Option<Overview>) -> JsValue {
    let Some(mut overview) = overview else { return JsValue::NULL };
    let pixels = Uint16Array::from(&std::mem::take(&mut overview.pixels)[..]);
    let own = to_js(&overview);
    Reflect::set(&own, &"pixels".into(), &pixels).unwrap_throw();
    own
}

fn to_js(value: &impl Serialize) -> JsValue {
    value.serialize(&serde_wasm_bindgen::Serializer::json_compatible()).unwrap_throw()
}

fn object<const N: usize>(entries: [(&str, JsValue); N]) -> JsValue {
    let object = Object::new();
    for (key, value) in entries {
        Reflect::set(&object, &key.into(), &value).unwrap_throw();
    }
    object.into()
}
