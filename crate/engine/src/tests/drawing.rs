//! Draws small plans, in metres.

use std::path::PathBuf;
use std::{fs, io};

use glam::{Vec2, vec2};

use crate::numbers::direction_at;
use crate::picture::{Picture, Shape};
use crate::scenario::Colour;
use crate::{End, Project, Run, Summary};

const WALL: u16 = 0;
const FREE: u16 = 1;
pub const CAR: Colour = Colour([130, 40, 230]);

/// Left, top, right and bottom, in metres.
pub type Area = [f32; 4];

#[derive(Debug, Clone)]
pub struct Drawing {
    pub picture: Picture,
    pub pixel: f32,
    tables: String,
}

impl Drawing {
    /// All floor; the picture's border is its only wall.
    pub fn open(width: f32, height: f32, pixel: f32) -> Self {
        let size = (vec2(width, height) / pixel).round().as_usizevec2();
        let palette = vec![Colour([0; 3]), Colour([255; 3])];
        Self {
            picture: Picture::filled(size.x, size.y, palette, FREE),
            pixel,
            tables: String::new(),
        }
    }

    pub fn wall(self, area: Area) -> Self {
        self.paint(area, WALL)
    }

    pub fn floor(self, area: Area) -> Self {
        self.paint(area, FREE)
    }

    pub fn pillar(mut self, centre: Vec2, radius: f32) -> Self {
        self.picture.draw(
            Shape::Ellipse((centre - radius) / self.pixel, (centre + radius) / self.pixel),
            WALL,
        );
        self
    }

    /// A wall one pixel thick, whose pixels touch only at their corners where it slants.
    pub fn hairline(mut self, from: Vec2, to: Vec2) -> Self {
        let (from, to) = ((from / self.pixel).round(), (to / self.pixel).round());
        let pixels = (to - from).abs().max_element().max(1.0);
        for step in 0..=pixels as u32 {
            let pixel = from.lerp(to, step as f32 / pixels).round();
            self.picture.draw(Shape::Rectangle(pixel, pixel + 1.0), WALL);
        }
        self
    }

    pub fn zone(self, area: Area, count: u32) -> Self {
        self.region(area, "spawns", &format!("count = {count}"))
    }

    pub fn exit(self, area: Area, seats: Option<u32>) -> Self {
        self.region(
            area,
            "exits",
            &seats.map_or(String::new(), |seats| format!("capacity = {seats}")),
        )
    }

    pub fn stair(self, area: Area, keys: &str) -> Self {
        self.region(area, "stairs", keys)
    }

    pub fn door(self, area: Area) -> Self {
        self.region(area, "doors", "")
    }

    pub fn area(self, area: Area, name: &str) -> Self {
        self.region(area, "areas", &format!("name = \"{name}\""))
    }

    /// More keys for the latest region, or further tables.
    pub fn with(mut self, keys: &str) -> Self {
        self.tables += &format!("{keys}\n");
        self
    }

    pub fn refuge(self, area: Area) -> Self {
        self.region(area, "areas", "refuge = true")
    }

    /// A lift's car, in a colour that is the same on every floor.
    pub fn car(mut self, area: Area) -> Self {
        if !self.picture.palette.contains(&CAR) {
            self.picture.palette.push(CAR);
        }
        let index = self.picture.palette.iter().position(|&colour| colour == CAR).unwrap();
        self.paint(area, index as u16)
    }

    /// The drawing turned about its middle, on a square picture with other pixels.
    pub fn turned(&self, degrees: f32, pixel: f32) -> Self {
        let size = self.size();
        let side = (size.length().ceil() / pixel).round() as usize;
        let mut picture = Picture::filled(side, side, self.picture.palette.clone(), WALL);
        for (at, index) in picture.indices.iter_mut().enumerate() {
            let from_middle =
                (vec2((at % side) as f32, (at / side) as f32) + 0.5 - side as f32 / 2.0) * pixel;
            let point = direction_at(-degrees.to_radians()).rotate(from_middle) + size / 2.0;
            if point.cmpge(Vec2::ZERO).all() && point.cmplt(size).all() {
                let own = (point / self.pixel).as_usizevec2();
                *index = self.picture.indices[own.y * self.picture.width + own.x];
            }
        }
        Self { picture, pixel, tables: self.tables.clone() }
    }

    /// Where [`Self::turned`] puts a point, as a scenario file gives it.
    pub fn turned_point(&self, degrees: f32, point: Vec2) -> Vec2 {
        let from_middle = direction_at(degrees.to_radians()).rotate(point - self.size() / 2.0);
        from_middle * vec2(1.0, -1.0) + self.size().length().ceil() / 2.0
    }

    fn size(&self) -> Vec2 {
        vec2(self.picture.width as f32, self.picture.height as f32) * self.pixel
    }

    /// Another patch of the latest zone or exit.
    pub fn patch(self, area: Area) -> Self {
        let index = self.picture.palette.len() as u16 - 1;
        self.paint(area, index)
    }

    fn region(mut self, area: Area, list: &str, keys: &str) -> Self {
        let index = self.picture.palette.len();
        self.picture.palette.push(Colour([200, 40, index as u8]));
        self.tables += &format!("[[{list}]]\nindex = {index}\n{keys}\n");
        self.patch(area)
    }

    fn paint(mut self, [left, top, right, bottom]: Area, index: u16) -> Self {
        let corner = |x: f32, y: f32| (vec2(x, y) / self.pixel).round();
        let shape = Shape::Rectangle(corner(left, top), corner(right, bottom));
        self.picture.draw(shape, index);
        self
    }

    pub fn toml(&self) -> String {
        format!(
            "version = 1\nmetres_per_pixel = {}\n[[floors]]\nimage = \"plan.png\"\n{}",
            self.pixel, self.tables
        )
    }

    /// `settings` are `key=value`, as on the command line.
    pub fn project(&self, settings: &[impl AsRef<str>]) -> Project {
        with_settings(
            Project::open("plan.toml", self.toml().as_bytes(), |_| Ok(self.picture.encode()))
                .unwrap(),
            settings,
        )
    }
}

/// Several floors, from the lowest up.
pub fn building(floors: &[Drawing], settings: &[&str]) -> Project {
    with_settings(open_building(floors).unwrap(), settings)
}

pub fn open_building(floors: &[Drawing]) -> Result<Project, crate::Error> {
    let on_floor = |(floor, drawing): (usize, &Drawing)| {
        format!(
            "[[floors]]\nimage = \"{floor}\"\n{}",
            drawing.tables.replace("index =", &format!("floor = {floor}\nindex ="))
        )
    };
    let toml = format!(
        "version = 1\nmetres_per_pixel = {}\n{}",
        floors[0].pixel,
        floors.iter().enumerate().map(on_floor).collect::<String>()
    );
    let read = |name: &str| Ok(floors[name.parse::<usize>().unwrap()].picture.encode());
    Project::open("plan.toml", toml.as_bytes(), read)
}

/// One of the bundled scenarios.
pub fn example(name: &str, settings: &[&str]) -> Project {
    let file = format!("{name}.toml");
    let project = Project::open(&file, &read_example(&file).unwrap(), read_example).unwrap();
    with_settings(project, settings)
}

/// A file of the examples, by its base name.
pub fn read_example(name: &str) -> io::Result<Vec<u8>> {
    let mut folders = vec![PathBuf::from(concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples"))];
    while let Some(folder) = folders.pop() {
        for entry in fs::read_dir(folder)? {
            let path = entry?.path();
            if path.is_dir() {
                folders.push(path);
            } else if path.ends_with(name) {
                return fs::read(path);
            }
        }
    }
    Err(io::ErrorKind::NotFound.into())
}

pub fn with_settings(mut project: Project, settings: &[impl AsRef<str>]) -> Project {
    for (key, value) in settings.iter().map(|setting| setting.as_ref().split_once('=').unwrap()) {
        project.set(key, value).unwrap();
    }
    project
}

/// The results of the seeds from 1 up.
pub fn on_seeds(project: &Project, seeds: u32) -> Vec<Summary> {
    (1..=seeds)
        .map(|seed| {
            Run::new(&with_settings(project.clone(), &[format!("seed={seed}")])).unwrap().finish()
        })
        .collect()
}

/// The mean time of the seeds from 1 up, each of which must end with everyone out, s.
pub fn mean_time(project: &Project, seeds: u32) -> f64 {
    let summaries = on_seeds(project, seeds);
    assert!(summaries.iter().all(|summary| summary.end == Some(End::AllOut)), "{summaries:?}");
    summaries.iter().map(|summary| summary.time).sum::<f64>() / f64::from(seeds)
}

pub fn start(drawing: &Drawing, settings: &[&str]) -> Run {
    Run::new(&drawing.project(settings)).unwrap()
}

pub fn finish(drawing: &Drawing, settings: &[&str]) -> Summary {
    start(drawing, settings).finish()
}

/// Runs to the end, and returns the position of person 0 after each step.
pub fn trace(run: &mut Run) -> Vec<Vec2> {
    let mut path = Vec::new();
    while run.end().is_none() {
        let crowd = run.simulation().crowd();
        path.extend(
            crowd.occupied().find(|&slot| crowd.id[slot] == 0).map(|slot| crowd.position(slot)),
        );
        run.step();
    }
    path
}

/// Steps until a time, s, or the run's end.
pub fn run_until(run: &mut Run, time: f64) {
    while run.end().is_none() && run.time() < time {
        run.step();
    }
}

pub fn counts(summary: &Summary) -> Vec<u32> {
    summary.exits.iter().map(|exit| exit.count).collect()
}

/// Finishes a run, and gives the flow from the 15th to the 85th percent of its people, 1/s.
pub fn steady_flow(project: &Project) -> f64 {
    let mut run = Run::new(project).unwrap();
    assert_eq!(run.finish().end, Some(End::AllOut));
    let left = run.record().departures();
    let [first, last] = [15, 85].map(|percent| left.len() * percent / 100);
    (last - first) as f64 / (left[last].time - left[first].time)
}

/// The same as the mean of five seeds. That of one short run is off by 2% or so.
pub fn mean_steady_flow(project: &Project) -> f64 {
    let of_seed = |seed| steady_flow(&with_settings(project.clone(), &[format!("seed={seed}")]));
    (1..=5).map(of_seed).sum::<f64>() / 5.0
}
