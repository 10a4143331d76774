//! Trajectories as text that PedPy's `load_trajectory` reads.

use std::io::{self, Write};

use crate::simulation::Simulation;

/// Writes everyone's position at a fixed frame rate, in metres from the picture's bottom-left
/// corner with y upwards.
#[derive(Debug)]
pub struct TrajectoryWriter<W> {
    out: W,
    frame_rate: f64,
    next_frame: u64,
    slots: Vec<usize>,
}

impl<W: Write> TrajectoryWriter<W> {
    /// Writes the header.
    pub fn new(mut out: W, frame_rate: f64) -> io::Result<Self> {
        writeln!(out, "# framerate: {frame_rate}\n# id frame x/m y/m floor")?;
        Ok(Self { out, frame_rate, next_frame: 0, slots: Vec::new() })
    }

    /// Whether [`Self::write`] has a frame to write now.
    pub fn is_due(&self, simulation: &Simulation) -> bool {
        self.next_frame as f64 / self.frame_rate <= simulation.time() + 1e-9
    }

    /// Call before the first step and after each one. A frame that falls within the step is
    /// interpolated.
    pub fn write(&mut self, simulation: &Simulation) -> io::Result<()> {
        let crowd = simulation.crowd();
        let floor = simulation.site().floor();
        let decimals = if floor.grid.unit < 1.0 { 7 } else { 4 };
        while self.is_due(simulation) {
            let frame = self.next_frame;
            let since_frame = (simulation.time() - frame as f64 / self.frame_rate) as f32;
            self.slots.clear();
            self.slots.extend(crowd.occupied());
            self.slots.sort_unstable_by_key(|&slot| crowd.id[slot]);
            for &slot in &self.slots {
                let (storey, point) =
                    floor.point_of(crowd.position(slot) - crowd.velocity(slot) * since_frame);
                writeln!(
                    self.out,
                    "{} {frame} {:.decimals$} {:.decimals$} {storey}",
                    crowd.id[slot] + 1,
                    point.x,
                    point.y
                )?;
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
