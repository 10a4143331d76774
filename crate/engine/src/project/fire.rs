//! Gives a project the results of an FDS run.

use std::io;
use std::sync::Arc;

use super::{Project, paths};
use crate::error::{Error, Result};
use crate::fetch::{Fetch, Parts};
use crate::fire::{self, FireData, Height, fds};
use crate::scenario::Scenario;

/// Fetches files by their names from the file at a path.
pub struct Beside<'a>(pub &'a str, pub &'a mut dyn Fetch);

impl Fetch for Beside<'_> {
    fn whole(&mut self, named: &str) -> io::Result<Vec<u8>> {
        self.1.whole(&paths::beside(self.0, named))
    }

    fn in_parts(&mut self, named: &str) -> io::Result<Parts> {
        self.1.in_parts(&paths::beside(self.0, named))
    }
}

/// The `.smv` file or the compact copy at a path.
pub(super) fn fetch_fire(path: &str, fetch: &mut dyn Fetch) -> Result<Vec<u8>> {
    fetch.whole(path).map_err(|cause| {
        Error::at_key("fire.fds", format!("The fire \"{path}\" cannot be read: {cause}."))
    })
}

/// Reads what a scenario needs of a fire. `bytes` are those of the file at `path`.
pub(super) fn read_fire(
    scenario: &Scenario,
    path: &str,
    bytes: Vec<u8>,
    fetch: &mut dyn Fetch,
) -> Result<FireData> {
    let read = if fire::is_stored(&bytes) {
        FireData::from_stored(bytes)
    } else {
        fds::read(paths::file_name(path), &bytes, &Height::all(scenario), &mut Beside(path, fetch))
    };
    read.map_err(|error| error.within(path))
}

/// For this workspace's own crates; see [`crate::internal`].
#[doc(hidden)]
impl Project {
    /// The data that `fire.fds` names.
    pub fn fire(&self) -> Option<&Arc<FireData>> {
        self.fire.as_ref()
    }

    /// Sets `fire.fds` to a path, and reads the run there. If no plane lies above any floor, the lowest floor is put
    /// at the bottom of the meshes, with a warning.
    pub fn set_fire(&mut self, path: &str, fetch: &mut dyn Fetch) -> Result<()> {
        let (mut scenario, bytes) = (self.scenario.clone(), fetch_fire(path, fetch)?);
        scenario.fire.fds = Some(path.to_owned());
        let bottom = fds::other_ground(&bytes, &Height::all(&scenario));
        if let Some(bottom) = bottom {
            let lowest = scenario.elevations().into_iter().fold(f64::INFINITY, f64::min);
            scenario.fire.ground = ((f64::from(bottom) - lowest) * 1e3).round() / 1e3;
        }
        let data = read_fire(&scenario, path, bytes, fetch)?;
        (self.scenario, self.fire) = (scenario.validated()?, Some(Arc::new(data)));
        self.warn(bottom.map(|z| {
            format!("The lowest floor is taken to lie at the bottom of FDS's meshes, z = {z} m. Check `fire.ground`.")
        }));
        Ok(())
    }
}
