//! Trajectories as text that PedPy's `load_trajectory` reads.

use std::io::{self, Write};

use crate::simulation::{Location, Simulation};

/// Writes everyone's position at a fixed frame rate, in metres from the picture's bottom-left
/// corner with y upwards.
#[derive(Debug)]
pub struct TrajectoryWriter<W> {
    out: W,
    frame_rate: f64,
    next_frame: u64,
    /// The only floor that is written, if not all are.
    floor: Option<usize>,
}

impl<W: Write> TrajectoryWriter<W> {
    /// Writes the header.
    pub fn new(mut out: W, frame_rate: f64) -> io::Result<Self> {
        writeln!(out, "# framerate: {frame_rate}\n# id frame x/m y/m floor")?;
        Ok(Self { out, frame_rate, next_frame: 0, floor: None })
    }

    /// Leaves out every floor but one. PedPy reads no floor, and would lay all on top of each other.
    pub fn of_floor(self, floor: Option<usize>) -> Self {
        Self { floor, ..self }
    }

    /// Whether [`Self::write`] has a frame to write now.
    pub fn is_due(&self, simulation: &Simulation) -> bool {
        self.next_frame as f64 / self.frame_rate <= simulation.time() + 1e-9
    }

    /// Call before the first step and after each one. A frame that falls within the step is
    /// interpolated.
    pub fn write(&mut self, simulation: &Simulation) -> io::Result<()> {
        let decimals = if simulation.site().geometry().grid.unit < 1.0 { 7 } else { 4 };
        while self.is_due(simulation) {
            let frame = self.next_frame;
            let since_frame = (simulation.time() - frame as f64 / self.frame_rate) as f32;
            let people = simulation
                .frame()
                .on_plan()
                .map(|person| (person.id(), person.location_before(since_frame)));
            let mut people: Vec<_> = people
                .filter(|(_, place)| self.floor.is_none_or(|floor| place.floor == floor))
                .collect();
            people.sort_unstable_by_key(|&(id, _)| id);
            for (id, Location { floor, point }) in people {
                let (id, x, y) = (id + 1, point.x, point.y);
                writeln!(self.out, "{id} {frame} {x:.decimals$} {y:.decimals$} {floor}")?;
            }
            self.next_frame += 1;
        }
        Ok(())
    }

    /// The output, to take what has been written so far.
    pub fn output(&mut self) -> &mut W {
        &mut self.out
    }

    /// Flushes, and hands back the output.
    pub fn finish(mut self) -> io::Result<W> {
        self.out.flush()?;
        Ok(self.out)
    }
}
