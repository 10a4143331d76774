//! Fields for shut doors are solved when a run needs them, and kept within a budget.

use std::sync::Arc;

use super::drawing::Drawing;
use crate::geometry::Building;
use crate::routing::{FieldCache, RouteSpec};
use crate::simulation::Site;
use crate::{Project, Run};

const DOORS: usize = 8;

/// A wall with doors that shut one a second, but for the last.
fn shutting_doors() -> Project {
    let mut hall = Drawing::open(20.0, 16.0, 0.1)
        .wall([10.0, 0.0, 10.3, 16.0])
        .zone([0.0, 0.0, 8.0, 16.0], 40)
        .exit([19.5, 0.0, 20.0, 16.0], None);
    for door in 0..DOORS {
        hall = hall.door([10.0, 2.0 * door as f32 + 0.4, 10.3, 2.0 * door as f32 + 1.6]);
    }
    let events: Vec<String> =
        (1..DOORS).map(|door| format!("{{ time = {door}, targets = ['Door {door}'] }}")).collect();
    hall.project(&["preset=measured".to_owned(), format!("events=[{}]", events.join(", "))])
}

fn site_with_budget(project: &Project, bytes: usize) -> Arc<Site> {
    let (scenario, pictures) = (project.scenario(), project.pictures());
    let building = Building::new(scenario, pictures, &mut Vec::new()).unwrap();
    let spec = RouteSpec::of(scenario, &building);
    let mut site = Site::new(scenario, pictures, None, None, &mut |_| {}).unwrap();
    site.fields = Arc::new(
        FieldCache::new(
            spec,
            building.walked,
            None,
            crate::routing::Solving { cores: crate::cores::Cores::One, progress: &mut |_| {} },
        )
        .with_budget(bytes),
    );
    Arc::new(site)
}

#[test]
fn nothing_is_solved_for_a_door_until_it_shuts() {
    let project = shutting_doors();
    let site = site_with_budget(&project, usize::MAX);
    let mut run = Run::on_site(&project, Arc::clone(&site)).unwrap();
    for shut in 0..DOORS {
        while run.time() < shut as f64 + 0.5 {
            run.step();
        }
        assert_eq!(site.fields.len(), shut);
    }
}

#[test]
fn the_budget_bounds_the_memory_and_changes_no_result() {
    const BUDGET: usize = 1_200_000;
    let project = shutting_doors();
    let finish = |bytes: usize| {
        let (site, mut summary) = (site_with_budget(&project, bytes), None);
        let memory = allocation_counter::measure(|| {
            summary = Some(Run::on_site(&project, Arc::clone(&site)).unwrap().finish());
        });
        (summary.unwrap(), memory.bytes_current as usize)
    };
    let ((roomy, all_kept), (tight, some_kept)) = (finish(usize::MAX), finish(BUDGET));
    assert_eq!((tight.evacuated, &tight), (40, &roomy));
    assert!(some_kept <= BUDGET && all_kept > 2 * BUDGET, "{some_kept} and {all_kept}");
}
