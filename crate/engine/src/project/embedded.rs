//! Scenario files that hold their own pictures, as `muster check` prints them where it has to.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use toml::{Table, Value};

use super::Project;
use super::opening::Reader;
use crate::error::{Error, Result};
use crate::geometry::Role;
use crate::geometry::legend::roles_by_index;
use crate::scenario::toml_file::{self, PICTURES};
use crate::scenario::{Marker, Scenario, text};

const LINE_LETTERS: usize = 96;

/// The picture of a name in a file's table of pictures, if that has it.
pub fn embedded_picture(
    pictures: &Table,
    image: &str,
    read: Reader,
    warnings: &mut Vec<String>,
) -> Result<Option<Vec<u8>>> {
    let Some(value) = pictures.get(image) else { return Ok(None) };
    let digits = value.as_str().map(|digits| digits.replace(char::is_whitespace, ""));
    let bytes = digits.and_then(|digits| STANDARD.decode(digits).ok()).ok_or_else(|| {
        Error::new(format!(
            "\"{image}\" under `{PICTURES}` is not Base64. Copy it again, or remove it."
        ))
    })?;
    if read.whole(image).is_ok_and(|beside| beside != bytes) {
        warnings.push(format!(
            "The scenario holds its own \"{image}\", so the file of that name is not used. To use \
             the file, remove the table `{PICTURES}`."
        ));
    }
    Ok(Some(bytes))
}

/// For this workspace's own crates; see [`crate::internal`].
#[doc(hidden)]
impl Project {
    /// A scenario file that runs as this project does. It names pictures that `read` fetches if they
    /// give the same plan, and otherwise holds its own.
    pub fn to_runnable_toml(&self, read: Reader) -> Result<String> {
        for scenario in [self.scenario.clone(), self.by_colour()] {
            let source = toml_file::write(&scenario);
            if Self::open_with("scenario.toml", source.as_bytes(), read)
                .is_ok_and(|other| other.has_plan_of(self) && other.fire == self.fire)
            {
                return Ok(source);
            }
        }
        let (images, mut source) = self.stored("plan", false, &[])?;
        source += &format!("\n[{PICTURES}]\n");
        for (name, png) in images {
            let digits = STANDARD.encode(png);
            let lines = digits.as_bytes().chunks(LINE_LETTERS).map(String::from_utf8_lossy);
            source += &format!(
                "{} = \"\"\"\n{}\"\"\"\n",
                Value::from(name),
                lines.collect::<Vec<_>>().join("\n")
            );
        }
        if source.len() > text::MAX_BYTES {
            return Err(Error::new(
                "The plan is too large to be held in a scenario file. Open it in the page, and save a .muster file.",
            ));
        }
        Ok(source)
    }

    /// The scenario with a colour in place of each index.
    fn by_colour(&self) -> Scenario {
        let coloured = |floor: usize, marker: Marker| {
            let colour = marker
                .index()
                .and_then(|index| self.pictures[floor].palette.get(usize::from(index)));
            colour.map_or(marker, |&colour| Marker::Colour(colour))
        };
        let mut scenario = self.scenario.clone();
        scenario.remark(|region| Some((region.floor, coloured(region.floor, region.marker()))));
        for smoke in &mut scenario.smoke {
            if let Some(marker) = smoke.marker() {
                *smoke = smoke.marked_by(coloured(smoke.floor, marker));
            }
        }
        for (position, floor) in scenario.floors.iter_mut().enumerate() {
            for marker in floor.walls.iter_mut().chain(&mut floor.free).flatten() {
                *marker = coloured(position, *marker);
            }
        }
        scenario
    }

    /// Whether every pixel has the same role in both.
    pub(crate) fn has_plan_of(&self, other: &Self) -> bool {
        fn roles(project: &Project, floor: usize) -> Option<impl Iterator<Item = Role>> {
            let picture = &project.pictures[floor];
            let legend = roles_by_index(&project.scenario, floor, picture, &mut Vec::new()).ok()?;
            Some(picture.indices.iter().map(move |&index| legend[usize::from(index)]))
        }
        (0..self.pictures.len()).all(|floor| {
            self.pictures[floor].width == other.pictures[floor].width
                && roles(self, floor)
                    .zip(roles(other, floor))
                    .is_some_and(|(own, others)| own.eq(others))
        })
    }
}
