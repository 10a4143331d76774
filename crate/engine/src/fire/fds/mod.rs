//! Reads the results of FDS: the index of a run, and the slices at the heights of people's heads.

mod choice;
mod index;
mod measure;
mod planes;
mod slice_file;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;

use choice::{Choice, Chooser};
use index::Index;
use measure::Measure;
use planes::Thinning;

use super::data::{MOST_VALUES, Plane};
use super::{FireData, Height, Quantity};
use crate::error::{Error, Result, listed, quoted};
use crate::fetch::Fetch;

/// Planes at other heights are read too while the whole has at most so many values. The user can then change the
/// heights without the files.
const SMALL_RUN: u64 = 4_000_000;
const MOST_SPARE_HEIGHTS: usize = 64;
/// Frames that are further apart get a warning, s. Thinning leaves them closer.
const LONGEST_GAP: f32 = 31.0;

const ADD_SLICE: &str = "Run FDS with a slice at head height, such as &SLCF PBZ=1.8, QUANTITY='EXTINCTION COEFFICIENT' /.";

/// FDS's z of the bottom of the lowest mesh, m, if none of the run's planes suits any of `heights`.
pub fn other_ground(index: &[u8], heights: &[Height]) -> Option<f32> {
    let index = Index::read(&String::from_utf8_lossy(index)).ok()?;
    let levels = Chooser::new(&index, &mut |_: &str| Ok(Vec::new())).heights(true);
    let suits = |&z: &f32| heights.iter().any(|height| height.misfit(z, 0).is_some());
    let bottoms = index.meshes.iter().filter_map(|mesh| mesh.nodes[2].first().copied());
    bottoms.reduce(f32::min).filter(|_| !levels.iter().any(suits))
}

/// Reads the planes nearest to `heights`. `index` is the `.smv` file called `name`, and `fetch` gets its slices.
pub fn read(
    name: &str,
    index: &[u8],
    heights: &[Height],
    fetch: &mut dyn Fetch,
) -> Result<FireData> {
    let index = Index::read(&String::from_utf8_lossy(index))?;
    let mut chooser = Chooser::new(&index, fetch);
    let mut wanted = Vec::new();
    for height in heights {
        wanted.extend(chooser.nearest(height)?);
        keep_distinct(&mut wanted);
    }
    if wanted.is_empty() {
        return Err(why_none(&index, &chooser));
    }
    let values = |thinning: Thinning, choices: &[Choice]| -> u64 {
        choices.iter().map(|choice| thinning.values(&index, choice)).sum()
    };
    let thinning = Thinning::all().find(|&own| values(own, &wanted) <= MOST_VALUES).ok_or_else(|| {
        Error::new("The run is too large even at a frame every 30 s on cells of 0.5 m. Bring fewer quantities or floors.")
    })?;
    let heads = heights.iter().map(|height| height.head).collect();
    let mut data = FireData { name: name.to_owned(), heads, ..FireData::default() };
    for choice in &wanted {
        data.add(&mut chooser, &index, choice, thinning)?;
    }
    data.warnings = warnings(&index, &chooser, &wanted, thinning, &data);

    for z in chooser.heights(false).into_iter().take(MOST_SPARE_HEIGHTS) {
        let mut all = wanted.clone();
        // A plane that is not needed may be missing or damaged.
        all.extend(
            chooser.nearest(&Height { head: z, storey: z - 0.01..z + 0.01 }).unwrap_or_default(),
        );
        keep_distinct(&mut all);
        if values(thinning, &all) <= SMALL_RUN {
            all[wanted.len()..]
                .iter()
                .for_each(|choice| drop(data.add(&mut chooser, &index, choice, thinning)));
            wanted = all;
        }
    }
    let is_unread = |z: &f32| data.grids.iter().all(|grid| (grid.z - z).abs() > 0.01);
    data.unread_heights = chooser.heights(true).into_iter().filter(is_unread).collect();
    Ok(data)
}

fn keep_distinct(choices: &mut Vec<Choice>) {
    let mut seen = BTreeSet::new();
    choices.retain(|choice| seen.insert((choice.slice, choice.node)));
}

impl FireData {
    fn add(
        &mut self,
        chooser: &mut Chooser,
        index: &Index,
        choice: &Choice,
        thinning: Thinning,
    ) -> Result<()> {
        let slice = &index.slices[choice.slice];
        let mut file = chooser
            .open(choice.slice)?
            .filter(|file| file.frames >= choice.extent.frames)
            .ok_or_else(|| {
                Error::new(format!(
                    "The slice \"{}\" changed while it was read. Open it again.",
                    slice.file
                ))
            })?;
        let (grid, clock, codes) = planes::read(&mut file, index, choice, thinning)?;
        self.planes.push(Plane {
            quantity: choice.measure.quantity,
            label: slice.label.clone(),
            rank: choice.measure.rank,
            grid: position_in(&mut self.grids, grid),
            clock: position_in(&mut self.clocks, clock),
            codes,
        });
        Ok(())
    }
}

/// Adds the item unless the list has its like.
fn position_in<T: PartialEq>(list: &mut Vec<T>, item: T) -> usize {
    list.iter().position(|other| *other == item).unwrap_or_else(|| {
        list.push(item);
        list.len() - 1
    })
}

fn why_none(index: &Index, chooser: &Chooser) -> Error {
    let (heights, absent) = (chooser.heights(true), chooser.absent.iter());
    let labels: BTreeSet<&str> = index.slices.iter().map(|slice| slice.label.as_str()).collect();
    Error::new(if !chooser.absent.is_empty() {
        format!(
            "The run's slices are missing, such as {}. Put the .sf files beside the .smv file, or drop the whole folder.",
            quoted(absent.map(|&at| &index.slices[at].file))
        )
    } else if !heights.is_empty() {
        format!(
            "No slice lies within 3 m above a floor: they are at z = {} m. Set `fire.ground` in the scenario file to \
             FDS's z of the elevation 0.",
            listed(heights)
        )
    } else if labels.is_empty() {
        format!("The run has no slices. {ADD_SLICE}")
    } else {
        format!(
            "The run has no level slice of smoke, gases or temperature. Its slices, of {}, are upright or of other \
             quantities. {ADD_SLICE}",
            listed(labels)
        )
    })
}

/// `data` has only the planes of `wanted`.
fn warnings(
    index: &Index,
    chooser: &Chooser,
    wanted: &[Choice],
    thinning: Thinning,
    data: &FireData,
) -> Vec<String> {
    let doubts: BTreeSet<&str> =
        wanted.iter().filter_map(|choice| choice.measure.doubt()).collect();
    let mut warnings: Vec<String> = doubts.into_iter().map(String::from).collect();
    if !chooser.absent.is_empty() {
        let slices = chooser.absent.iter().map(|&at| &index.slices[at]);
        warnings.push(format!(
            "Slices near head height are missing, and are not used: {}. Put them beside the .smv file.",
            listed(slices.map(|slice| format!("{} in \"{}\"", slice.label, slice.file)))
        ));
    }
    let uncounted = index.slices.iter().filter(|slice| measure::is_uncounted(slice));
    let uncounted: BTreeSet<&str> = uncounted.map(|slice| slice.label.as_str()).collect();
    if !uncounted.is_empty() {
        warnings.push(format!(
            "Muster reads no irritants and no radiation from FDS, so the doses lack {}.",
            listed(uncounted)
        ));
    }
    warnings.extend(other_smoke(index, wanted));
    warnings.extend(index.has_geom.then(|| {
        "The run has GEOM solids, which Muster does not mask. Floor within one is read as clean air.".to_owned()
    }));
    let gaps = data.clocks.iter().flat_map(|clock| clock.windows(2).map(|pair| pair[1] - pair[0]));
    warnings.extend(gaps.reduce(f32::max).filter(|&gap| gap > LONGEST_GAP).map(|gap| {
        format!(
            "The fire's frames are up to {gap:.0} s apart, so the available time may be too long by nearly as much. \
             Run FDS with a smaller DT_SLCF."
        )
    }));
    let end_of = |plane: &Plane| data.clocks[plane.clock][data.clocks[plane.clock].len() - 1];
    let ends = || data.planes.iter().map(end_of).zip(wanted);
    let latest = ends().map(|(end, _)| end).chain(index.planned_end).fold(f32::MIN, f32::max);
    if let Some((end, choice)) =
        ends().min_by(|a, b| a.0.total_cmp(&b.0)).filter(|(end, _)| *end < latest - 1.0)
    {
        warnings.push(format!(
            "The slice \"{}\" ends at {end:.0} s of {latest:.0} s. The FDS run is not finished, or the file is cut off.",
            index.slices[choice.slice].file
        ));
    }
    if thinning.interval > 0.0 {
        let merged = (thinning.cell > 0.0).then(|| {
            format!(", and cells of up to {} m with the worst of their values", thinning.cell)
        });
        warnings.push(format!(
            "The FDS run is large, so Muster keeps frames up to {} s apart{}. A shorter peak may be missed.",
            thinning.interval,
            merged.unwrap_or_default()
        ));
    }
    warnings
}

/// A warning if the run has the smoke of several species, since each place takes that of one.
fn other_smoke(index: &Index, wanted: &[Choice]) -> Option<String> {
    let used =
        wanted.iter().find(|choice| choice.measure.quantity == Quantity::Extinction)?.measure;
    let alike =
        index.slices.iter().filter(|slice| slice.has_levels() && Measure::of(slice) == Some(used));
    let labels: BTreeSet<&str> = alike.map(|slice| slice.label.as_str()).collect();
    (labels.len() > 1).then(|| {
        format!(
            "The run has several kinds of smoke, {}, and only one counts. Let FDS lump them into one species.",
            listed(labels)
        )
    })
}
