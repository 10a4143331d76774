//! The open scenario, its run and its picture: the one object that the page's worker talks to.

use js_sys::{Function, Uint8Array};
use muster::Project;
use muster::internal::{Files, History, LONG_LINK, Replay, Scenario, Study, vec2};
use wasm_bindgen::prelude::*;
use web_sys::OffscreenCanvas;

use crate::boundary::{Refusal, files_from, from_js, sources_to_js, to_js};
use crate::description::Description;
use crate::draw::{SceneFeed, Subject, View};
use crate::figures::Figure;
use crate::person::Person;
use crate::preparing::Preparer;
use crate::progress::{Closable, Series, Status};
use crate::rerun::Rerun;
use crate::workspace::Workspace;

#[wasm_bindgen(typescript_custom_section)]
const TYPE_IMPORTS: &str = r#"
import type { Camera, Closable, Description, Edit, Appearance, Outcome, Outline, Parameter, Person, Series, Status, Summary } from "./types/index.js";
"#;

/// Methods that take `insist` accept a scenario that cannot run only when it is true. Every
/// method that fails throws a `Refusal` and changes nothing.
#[wasm_bindgen]
pub struct Session {
    workspace: Option<Workspace>,
    view: Option<View>,
    scene: Option<Box<SceneFeed>>,
    preparer: Preparer,
    /// The project whose opening waits for routes, and whether the user insists on it.
    postponed: Option<(Project, bool)>,
    study_warnings: Vec<String>,
}

#[wasm_bindgen]
impl Session {
    /// `on_progress` is told what share of a plan has been prepared.
    #[wasm_bindgen(constructor)]
    pub fn new(
        #[wasm_bindgen(unchecked_param_type = "(share: number) => void")] on_progress: Function,
    ) -> Self {
        let preparer = Preparer::new(on_progress);
        Self {
            workspace: None,
            view: None,
            scene: None,
            preparer,
            postponed: None,
            study_warnings: Vec::new(),
        }
    }

    /// While it has this function, the session orders large plans' routes from it. A call that does so throws.
    /// Once every order has its answer, that call is to be made again, or `resume_opening` if it was an opening.
    pub fn set_route_workers(
        &mut self,
        #[wasm_bindgen(
            unchecked_param_type = "((ground: Uint32Array, ends: Uint32Array[], atOnce: number) => void) | undefined"
        )]
        take_orders: Option<Function>,
    ) {
        self.preparer.set_workers(take_orders);
        self.postponed = None;
    }

    /// Takes what `solve_order` gave. Orders are numbered from 0 as they come.
    pub fn take_answer(&mut self, order: usize, answer: &[u32]) {
        self.preparer.take_answer(order, answer);
    }

    /// Goes on with the opening that ordered routes.
    pub fn resume_opening(&mut self) -> Result<(), Refusal> {
        let (project, insist) = self.postponed.take().ok_or_else(nothing_open)?;
        self.replace(project, insist)
    }

    /// The declaration of every parameter.
    #[wasm_bindgen(unchecked_return_type = "Parameter[]")]
    pub fn parameters() -> JsValue {
        to_js(&Scenario::declarations())
    }

    /// Beyond this many characters, a link is too long for common use.
    pub fn long_link() -> usize {
        LONG_LINK
    }

    /// Opens an image, alone or with its scenario file, or a bundle. If the files are a study, it
    /// opens nothing and returns the study's bundle.
    pub fn open(
        &mut self,
        names: Vec<String>,
        #[wasm_bindgen(unchecked_param_type = "(Uint8Array | Blob)[]")] contents: Vec<JsValue>,
        insist: bool,
    ) -> Result<Option<Vec<u8>>, Refusal> {
        self.open_files(files_from(names, contents)?, insist)
    }

    /// The files to import, if that is how these files open.
    #[wasm_bindgen(
        unchecked_return_type = "{ name: string, content: Uint8Array, reader: string | null }[] | null"
    )]
    pub fn sources(
        names: Vec<String>,
        #[wasm_bindgen(unchecked_param_type = "(Uint8Array | Blob)[]")] contents: Vec<JsValue>,
    ) -> Result<JsValue, Refusal> {
        Ok(files_from(names, contents)?.sources()?.map_or(JsValue::NULL, sources_to_js))
    }

    /// Opens what an importer has made. Returns whether that was as a revision of the open plan, which
    /// `revise` demands or forbids. Without it, the likeness of the two plans decides.
    pub fn open_imported(
        &mut self,
        names: Vec<String>,
        #[wasm_bindgen(unchecked_param_type = "(Uint8Array | Blob)[]")] contents: Vec<JsValue>,
        warnings: Vec<String>,
        revise: Option<bool>,
    ) -> Result<bool, Refusal> {
        let project = files_from(names, contents)?.open(None)?.into_imported(warnings);
        let open = self.workspace.as_ref().map(Workspace::project);
        let is_revision =
            open.is_some_and(|open| revise.unwrap_or_else(|| open.is_revised_by(&project)));
        if is_revision {
            self.change(|workspace, preparer| workspace.revise(&project, preparer))?;
        } else {
            self.replace(project, true)?;
        }
        Ok(is_revision)
    }

    /// A floor's walkable area as well-known text.
    pub fn walkable_area(&self, floor: usize) -> Result<String, Refusal> {
        Ok(self.workspace.as_ref().ok_or_else(nothing_open)?.project().walkable_area(floor)?)
    }

    /// Opens a share link, also one whose scenario is not ready to run.
    pub fn open_link(&mut self, link: &str) -> Result<Option<Vec<u8>>, Refusal> {
        self.open_files(Files::from_link(link)?, true)
    }

    /// Opens an empty floor of a size in metres.
    pub fn open_blank(&mut self, width: f64, height: f64) -> Result<(), Refusal> {
        self.replace(Project::blank(width, height)?, true)
    }

    /// Changes one dotted key. The description's `reach` then says how much of the run is kept.
    pub fn set(&mut self, key: &str, value: &str, insist: bool) -> Result<(), Refusal> {
        self.change(|workspace, preparer| workspace.set(key, value, insist, preparer))
    }

    /// Puts a picture on top as another floor.
    pub fn add_floor(&mut self, name: String, bytes: Vec<u8>) -> Result<(), Refusal> {
        let floor = Files::from(vec![(name, bytes)]).open(None)?;
        self.change(|workspace, preparer| workspace.add_floor(&floor, preparer))
    }

    /// Whether files are the results of FDS, which go on the open plan.
    pub fn are_of_a_fire(
        names: Vec<String>,
        #[wasm_bindgen(unchecked_param_type = "(Uint8Array | Blob)[]")] contents: Vec<JsValue>,
    ) -> Result<bool, Refusal> {
        Ok(files_from(names, contents)?.are_of_a_fire())
    }

    /// Lays the results of FDS on the open plan.
    pub fn add_fire(
        &mut self,
        names: Vec<String>,
        #[wasm_bindgen(unchecked_param_type = "(Uint8Array | Blob)[]")] contents: Vec<JsValue>,
    ) -> Result<(), Refusal> {
        let files = files_from(names, contents)?;
        self.change(|workspace, preparer| workspace.add_fire(&files, preparer))
    }

    /// The `fire.origin` at which FDS's obstacles lie best on the walls.
    pub fn best_fire_origin(&self) -> Result<Option<Vec<f64>>, Refusal> {
        let (project, site) = (self.opened()?.project(), self.opened()?.site());
        Ok(site.best_fire_origin(project.scenario(), project.pictures()).map(Vec::from))
    }

    /// Changes one floor of the plan.
    pub fn edit(
        &mut self,
        floor: usize,
        #[wasm_bindgen(unchecked_param_type = "Edit")] edit: JsValue,
    ) -> Result<(), Refusal> {
        self.change(|workspace, preparer| workspace.edit(floor, &from_js(edit)?, preparer))
    }

    /// Takes back the last change.
    pub fn undo(&mut self) -> Result<(), Refusal> {
        self.change(Workspace::undo)
    }

    /// Makes the change again that was last taken back.
    pub fn redo(&mut self) -> Result<(), Refusal> {
        self.change(Workspace::redo)
    }

    /// There is no run while the plan is being edited.
    pub fn set_editing(&mut self, is_editing: bool) -> Result<(), Refusal> {
        self.change(|workspace, preparer| workspace.set_editing(is_editing, preparer))
    }

    /// The open scenario.
    #[wasm_bindgen(unchecked_return_type = "Description")]
    pub fn describe(&self) -> Result<JsValue, Refusal> {
        Ok(to_js(&Description::new(self.opened()?)))
    }

    /// The share link, for the page at this address.
    pub fn link(&self, page: &str) -> Result<String, Refusal> {
        Ok(self.opened()?.project().to_link(page)?)
    }

    /// The `.muster` file.
    pub fn bundle(&self) -> Result<Vec<u8>, Refusal> {
        Ok(self.opened()?.project().to_bundle()?)
    }

    /// A bundle for each step that can be undone, or else redone, the nearest first.
    pub fn history(&self, is_undo: bool) -> Result<Vec<Uint8Array>, Refusal> {
        let [earlier, later] = self.opened()?.history().to_bundles();
        Ok(if is_undo { earlier } else { later }.into_iter().map(Uint8Array::from).collect())
    }

    /// Takes up the steps that [`Self::history`] gave on an earlier visit.
    pub fn restore_history(
        &mut self,
        earlier: Vec<Uint8Array>,
        later: Vec<Uint8Array>,
    ) -> Result<(), Refusal> {
        let bundles =
            [earlier, later].map(|bundles| bundles.iter().map(Uint8Array::to_vec).collect());
        self.workspace
            .as_mut()
            .ok_or_else(nothing_open)?
            .set_history(History::from_bundles(bundles));
        Ok(())
    }

    /// The warnings about the files of the study that was last opened, which its bundle does not keep.
    pub fn take_study_warnings(&mut self) -> Vec<String> {
        std::mem::take(&mut self.study_warnings)
    }

    /// The lowest floor as a PNG that follows the index rule.
    pub fn plan_image(&self) -> Result<Vec<u8>, Refusal> {
        Ok(self.opened()?.project().export("")?.0.swap_remove(0).1)
    }

    /// A floor as a PNG in plain colours.
    pub fn plain_plan(&self, floor: usize) -> Result<Vec<u8>, Refusal> {
        Ok(self.opened()?.project().plain_plan(floor)?)
    }

    /// Where a person has been in the run so far: x and y in turn, m on the sheet.
    pub fn path_of(&self, id: u32) -> Vec<f32> {
        let replay = self.replay().into_iter();
        let positions = replay.flat_map(|replay| replay.tracks().of(id, 0.0, replay.run().time()));
        positions.flat_map(|position| position.to_array()).collect()
    }

    /// The scenario file that goes with [`Self::plan_image`], saved under the name `stem`.png.
    pub fn scenario_file(&self, stem: &str) -> Result<String, Refusal> {
        Ok(self.opened()?.project().export(stem)?.1)
    }

    /// Moves towards a time, forwards or back, but stops after about `person_steps` of work.
    /// Returns whether there is nothing more to do.
    pub fn seek(&mut self, time: f64, person_steps: usize) -> bool {
        self.workspace
            .as_mut()
            .and_then(Workspace::replay_mut)
            .is_none_or(|replay| replay.seek(time, person_steps))
    }

    /// The same run once more, with the trajectories of one floor or of all if a frame rate is given.
    pub fn rerun(&self, frame_rate: Option<f64>, floor: Option<usize>) -> Result<Rerun, Refusal> {
        Rerun::new(self.opened()?.fresh_run()?, frame_rate, floor)
    }

    /// A CSV file of the run so far, by its name.
    pub fn table(&self, name: &str) -> Option<Vec<u8>> {
        self.replay()?.run().table(name)
    }

    /// The id of the person nearest to a point, if their body is within `reach` of it. In metres.
    pub fn person_at(&self, x: f32, y: f32, reach: f32) -> Option<u32> {
        let gaps = Figure::all(self.replay()?.shown()).map(|figure| {
            (figure.position.distance(vec2(x, y)) - figure.radius, figure.person.id())
        });
        gaps.filter(|(gap, _)| *gap <= reach).min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, id)| id)
    }

    /// The exit, door, stair or lift at a point given in metres, if it can be shut or opened now.
    #[wasm_bindgen(unchecked_return_type = "Closable | null")]
    pub fn closable_at(&self, x: f32, y: f32) -> JsValue {
        to_js(&self.replay().and_then(|replay| Closable::at(replay, vec2(x, y))))
    }

    /// One person at the moment shown.
    #[wasm_bindgen(unchecked_return_type = "Person | null")]
    pub fn person(&self, id: u32) -> JsValue {
        to_js(&self.replay().and_then(|replay| Person::new(replay, id)))
    }

    /// The run at this moment.
    #[wasm_bindgen(unchecked_return_type = "Status")]
    pub fn status(&self) -> JsValue {
        to_js(&self.replay().map(Status::new).unwrap_or_default())
    }

    /// The run so far, for the charts.
    #[wasm_bindgen(unchecked_return_type = "Series")]
    pub fn series(&self) -> JsValue {
        to_js(&self.replay().map(Series::new).unwrap_or_default())
    }

    /// The result so far.
    #[wasm_bindgen(unchecked_return_type = "Summary | null")]
    pub fn summary(&self) -> JsValue {
        to_js(&self.replay().map(|replay| replay.run().summary()))
    }

    /// For how long each place that IMO would call congested was so, the longest first, s.
    pub fn crowded_places(&self) -> Vec<f32> {
        let run = self.replay().map(Replay::run).filter(|run| !run.scenario().is_tiny());
        let places = run.and_then(|run| Some(run.analysis()?.crowded_places()));
        places.into_iter().flatten().map(|place| place.seconds).collect()
    }

    /// Starts drawing on a canvas: by WebGL2, or in 2D where that is missing.
    pub fn attach(&mut self, canvas: OffscreenCanvas) -> Result<(), JsValue> {
        self.view = Some(View::new(canvas)?);
        Ok(())
    }

    /// Draws the plan and the crowd as they were `lag` seconds ago.
    /// A heat map is brought up to date only if
    /// `refresh` is true. Returns the top of its scale.
    pub fn draw(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "Camera")] camera: JsValue,
        #[wasm_bindgen(unchecked_param_type = "Appearance")] appearance: JsValue,
        refresh: bool,
        lag: f32,
    ) -> Result<Option<f32>, JsValue> {
        let (Some(view), Some(open)) = (&mut self.view, &self.workspace) else { return Ok(None) };
        view.draw(subject(open, lag), &from_js(camera)?, from_js(appearance)?, refresh)
    }

    /// Starts the 3D view afresh, for textures of up to `longest_side` pixels. Without that it ends it.
    pub fn set_scene(&mut self, longest_side: Option<usize>) {
        self.scene = longest_side.map(|side| Box::new(SceneFeed::new(side)));
    }

    /// What the 3D view needs for a frame, beyond what it has had. The arguments are those of `draw`.
    #[wasm_bindgen(unchecked_return_type = "unknown")]
    pub fn scene(
        &mut self,
        #[wasm_bindgen(unchecked_param_type = "Appearance")] appearance: JsValue,
        refresh: bool,
        lag: f32,
    ) -> Result<JsValue, Refusal> {
        let (Some(scene), Some(open)) = (&mut self.scene, &self.workspace) else {
            return Ok(JsValue::NULL);
        };
        Ok(scene.next(subject(open, lag), from_js(appearance)?, refresh))
    }
}

impl Session {
    fn opened(&self) -> Result<&Workspace, Refusal> {
        self.workspace.as_ref().ok_or_else(nothing_open)
    }

    fn replay(&self) -> Option<&Replay> {
        self.workspace.as_ref()?.replay()
    }

    fn open_files(&mut self, files: Files, insist: bool) -> Result<Option<Vec<u8>>, Refusal> {
        if let Some(study) = Study::among(&files) {
            let study = study?;
            self.study_warnings = study.variant_warnings();
            return Ok(Some(study.to_bundle()?));
        }
        let project = files.open(self.workspace.as_ref().map(Workspace::project))?;
        drop(files);
        self.replace(project, insist).map(|()| None)
    }

    fn replace(&mut self, project: Project, insist: bool) -> Result<(), Refusal> {
        let opened = Workspace::new(&project, insist, &mut self.preparer);
        self.postponed = self.preparer.is_waiting().then_some((project, insist));
        self.workspace = Some(opened?);
        Ok(())
    }

    fn change(
        &mut self,
        change: impl FnOnce(&mut Workspace, &mut Preparer) -> Result<(), Refusal>,
    ) -> Result<(), Refusal> {
        change(self.workspace.as_mut().ok_or_else(nothing_open)?, &mut self.preparer)
    }
}

fn subject(open: &Workspace, lag: f32) -> Subject<'_> {
    Subject { project: open.project(), site: open.site(), replay: open.replay(), lag }
}

fn nothing_open() -> Refusal {
    Refusal::new("No scenario is open.")
}
