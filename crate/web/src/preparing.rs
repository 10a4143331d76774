//! Prepares sites for the page: at once, or with workers that solve the routes between two calls.

use std::sync::Arc;

use js_sys::{Array, Function, Uint32Array};
use muster::Project;
use muster::internal::{ChoiceModel, Orders, PendingSite, Site};
use wasm_bindgen::prelude::*;

use crate::boundary::Refusal;

/// Makes the sites of one session.
pub struct Preparer {
    /// It is told what share of a plan has been prepared.
    on_progress: Function,
    workers: Option<Workers>,
    pending: Option<PendingSite>,
}

/// The page's function that takes orders for routes.
struct Workers(Function);

impl Orders for Workers {
    fn place(&mut self, ground: &[u32], ends: &[Vec<u32>], at_once: usize) {
        let ends: Array = ends.iter().map(|end| Uint32Array::from(&end[..])).collect();
        let ground = Uint32Array::from(ground);
        self.0.call3(&JsValue::NULL, &ground, &ends, &at_once.into()).unwrap_throw();
    }
}

impl Preparer {
    pub fn new(on_progress: Function) -> Self {
        Self { on_progress, workers: None, pending: None }
    }

    /// Also forgets any site that was waiting.
    pub fn set_workers(&mut self, take_orders: Option<Function>) {
        (self.workers, self.pending) = (take_orders.map(Workers), None);
    }

    pub fn is_waiting(&self) -> bool {
        self.pending.is_some()
    }

    pub fn take_answer(&mut self, order: usize, answer: &[u32]) {
        self.pending.iter_mut().for_each(|site| site.take(order, answer));
    }

    /// It fails while routes are on order. The same call then succeeds once they have been answered.
    ///
    /// For editing, all that tells exits apart is left out. They then share one distance field, which is
    /// quick to solve again.
    pub fn site(
        &mut self,
        project: &Project,
        is_editing: bool,
        earlier: Option<&Site>,
    ) -> Result<Arc<Site>, Refusal> {
        let mut scenario = project.scenario().clone();
        if is_editing {
            scenario.exits.iter_mut().for_each(|exit| exit.capacity = None);
            scenario.choice.model = ChoiceModel::Nearest;
            scenario.dangers.clear();
            scenario.fire.aversion = 0.0;
            scenario.injury.enabled = false;
        }
        let (pictures, fire) = (project.pictures(), project.fire());
        let progress =
            &mut |share: f32| drop(self.on_progress.call1(&JsValue::NULL, &share.into()));
        let Some(workers) = &mut self.workers else {
            return Ok(Arc::new(Site::on_all_cores(&scenario, pictures, fire, earlier, progress)?));
        };
        let site = match self.pending.take() {
            Some(site) => site,
            None => PendingSite::new(&scenario, pictures, earlier, progress, workers)?,
        };
        if site.is_waiting() {
            self.pending = Some(site);
            return Err(Refusal::new("The routes are still being solved."));
        }
        Ok(Arc::new(site.finish(&scenario, pictures, fire)))
    }
}

/// Works on one order for a route, and gives its answer.
#[wasm_bindgen]
pub fn solve_order(ground: &[u32], end: &[u32]) -> Vec<u32> {
    muster::internal::solve_order(ground, end)
}
