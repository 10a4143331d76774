//! The open scenario, its run and its picture: the one object that the page's worker talks to.

use std::sync::Arc;

use js_sys::{Function, Uint8Array};
use muster::internal::{Scenario, Site};
use muster::{Project, Run};
use wasm_bindgen::prelude::*;
use web_sys::OffscreenCanvas;

use crate::boundary::{Refusal, from_js, to_js};
use crate::description::{Description, Series, Status};
use crate::draw::{Subject, View};
use crate::files::Files;

#[wasm_bindgen(typescript_custom_section)]
const TYPE_IMPORTS: &str = r#"
import type { Camera, Description, Look, Parameter, Series, Status, Summary } from "./types";
"#;

struct Open {
    project: Project,
    site: Arc<Site>,
    /// `None` while the site has an obstacle.
    run: Option<Run>,
}

/// Methods that take `insist` accept a scenario that cannot run only when it is true. Every
/// method that fails throws a `Refusal` and changes nothing.
#[wasm_bindgen]
pub struct Session {
    open: Option<Open>,
    view: Option<View>,
    on_progress: Function,
}

#[wasm_bindgen]
impl Session {
    /// `on_progress` is told what share of a plan has been prepared.
    #[wasm_bindgen(constructor)]
    pub fn new(
        #[wasm_bindgen(unchecked_param_type = "(share: number) => void")] on_progress: Function,
    ) -> Self {
        Self { open: None, view: None, on_progress }
    }

    /// The declaration of every parameter.
    #[wasm_bindgen(unchecked_return_type = "Parameter[]")]
    pub fn parameters() -> JsValue {
        to_js(&Scenario::declarations())
    }

    /// Opens an image, alone or with its scenario file.
    pub fn open(
        &mut self,
        names: Vec<String>,
        contents: Vec<Uint8Array>,
        insist: bool,
    ) -> Result<(), JsValue> {
        let project =
            Files::new(names, contents).open(self.open.as_ref().map(|open| &open.project))?;
        Ok(self.adopt(project, insist)?)
    }

    /// Changes one dotted key, and starts again.
    pub fn set(&mut self, key: &str, value: &str, insist: bool) -> Result<(), JsValue> {
        let open = self.opened()?;
        let mut project = open.project.clone();
        project.set(key, value).map_err(Refusal::from)?;
        Ok(self.adopt(project, insist || open.run.is_none())?)
    }

    /// The open scenario.
    #[wasm_bindgen(unchecked_return_type = "Description")]
    pub fn describe(&self) -> Result<JsValue, JsValue> {
        let open = self.opened()?;
        Ok(to_js(&Description::new(&open.project, &open.site)))
    }

    /// Goes back to the first moment.
    pub fn restart(&mut self) {
        if let Some(open) = &mut self.open {
            open.run = None;
            open.run = Run::on_site(&open.project, Arc::clone(&open.site)).ok();
        }
    }

    /// Steps towards the time `until`, but stops after about `person_steps` of work. Returns
    /// whether there is nothing more to do.
    pub fn advance(&mut self, until: f64, person_steps: u32) -> bool {
        let Some(run) = self.open.as_mut().and_then(|open| open.run.as_mut()) else { return true };
        let is_there = |run: &Run| {
            run.end().is_some() || run.time() + run.simulation().time_step() / 2.0 > until
        };
        let mut work = 0;
        while !is_there(run) && work < person_steps as usize {
            run.step();
            work += run.simulation().crowd().inside() + 1;
        }
        is_there(run)
    }

    /// The run at this moment.
    #[wasm_bindgen(unchecked_return_type = "Status")]
    pub fn status(&self) -> JsValue {
        to_js(&self.run().map(Status::new).unwrap_or_default())
    }

    /// The run so far, for the charts.
    #[wasm_bindgen(unchecked_return_type = "Series")]
    pub fn series(&self) -> JsValue {
        to_js(&self.run().map(Series::new).unwrap_or_default())
    }

    /// The result so far.
    #[wasm_bindgen(unchecked_return_type = "Summary | null")]
    pub fn summary(&self) -> JsValue {
        to_js(&self.run().map(Run::summary))
    }

    /// Starts drawing on a canvas: by WebGL2, or in 2D where that is missing.
    pub fn attach(&mut self, canvas: OffscreenCanvas) -> Result<(), JsValue> {
        self.view = Some(View::new(canvas)?);
        Ok(())
    }

    /// Draws the plan and the crowd as they are now.
    pub fn draw(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "Camera")] camera: JsValue,
        #[wasm_bindgen(unchecked_param_type = "Look")] look: JsValue,
    ) -> Result<(), JsValue> {
        let (Some(view), Some(open)) = (&mut self.view, &self.open) else { return Ok(()) };
        let subject =
            Subject { site: &open.site, simulation: open.run.as_ref().map(Run::simulation) };
        view.draw(subject, &from_js(camera)?, from_js(look)?)
    }
}

impl Session {
    fn opened(&self) -> Result<&Open, Refusal> {
        self.open.as_ref().ok_or(Refusal::new("No scenario is open."))
    }

    fn run(&self) -> Option<&Run> {
        self.open.as_ref()?.run.as_ref()
    }

    fn adopt(&mut self, project: Project, insist: bool) -> Result<(), Refusal> {
        let earlier = self.open.as_ref().map(|open| &*open.site);
        let mut report = |share: f32| drop(self.on_progress.call1(&JsValue::NULL, &share.into()));
        let site = Site::new(project.scenario(), project.pictures(), earlier, &mut report)?;
        if let Some(obstacle) = site.obstacle.as_ref().filter(|_| !insist) {
            return Err(Refusal { can_insist: true, ..Refusal::new(obstacle) });
        }
        self.open = Some(Open { project, site: Arc::new(site), run: None });
        self.restart();
        Ok(())
    }
}
