//! A site whose routes are solved by workers, which answer after the call that ordered them has ended.

use std::sync::Arc;

use super::Site;
use crate::cores::Cores;
use crate::error::Result;
use crate::fire::FireData;
use crate::geometry::Building;
use crate::picture::Picture;
use crate::routing::{Delegation, FieldCache, Orders, RouteSpec, Solving};
use crate::scenario::Scenario;

/// A site that may still wait for some of its distance fields.
pub struct PendingSite {
    building: Building,
    warnings: Vec<String>,
    routes: Routes,
}

enum Routes {
    Solved(Arc<FieldCache>),
    OnOrder(Box<Delegation>),
}

impl PendingSite {
    /// Takes what [`Site::new`] does. It orders only those fields that are worth it, and solves the rest.
    pub fn new(
        scenario: &Scenario,
        pictures: &[Arc<Picture>],
        earlier: Option<&Site>,
        progress: &mut dyn FnMut(f32),
        taker: &mut dyn Orders,
    ) -> Result<Self> {
        let mut warnings = Vec::new();
        let building = Building::new(scenario, pictures, &mut warnings)?;
        let (spec, walked) = (RouteSpec::of(scenario, &building), Arc::clone(&building.walked));
        let (earlier, solving) =
            (earlier.map(|site| &site.fields), Solving { cores: Cores::One, progress });
        let routes = match earlier {
            Some(fields) if fields.serves(&spec, &walked) => Routes::Solved(Arc::clone(fields)),
            _ => {
                let similar = earlier.map(Arc::as_ref);
                Routes::OnOrder(Box::new(Delegation::new(spec, walked, similar, solving, taker)))
            }
        };
        Ok(Self { building, warnings, routes })
    }

    /// Whether an order is still to be answered.
    pub fn is_waiting(&self) -> bool {
        matches!(&self.routes, Routes::OnOrder(delegation) if delegation.is_waiting())
    }

    /// Takes the answer to an order.
    pub fn take(&mut self, order: usize, answer: &[u32]) {
        if let Routes::OnOrder(delegation) = &mut self.routes {
            delegation.take(order, answer);
        }
    }

    /// Needs the scenario and the pictures that it was started with, and every answer.
    pub fn finish(
        self,
        scenario: &Scenario,
        pictures: &[Arc<Picture>],
        fire: Option<&Arc<FireData>>,
    ) -> Site {
        let fields = match self.routes {
            Routes::Solved(fields) => fields,
            Routes::OnOrder(delegation) => Arc::new(delegation.finish()),
        };
        Site::assembled(scenario, pictures, fire, self.building, fields, self.warnings)
    }
}
