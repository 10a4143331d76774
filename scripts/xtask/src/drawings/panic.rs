//! The room of Helbing, Farkas and Vicsek (2000), and a festival ground.

use muster::internal::vec2;

use super::{Drawing, FLOOR, WALL, every};

pub fn room() -> Drawing {
    let mut drawing = Drawing::at_scale(0.05, 18.0, 16.0, 1, 1);
    drawing.rectangle([0.5, 0.5, 15.5, 15.5], 2);
    drawing.rectangle([15.5, 7.5, 15.7, 8.5], FLOOR);
    drawing.rectangle([15.7, 6.0, 16.2, 10.0], FLOOR);
    drawing.rectangle([16.2, 6.0, 17.5, 10.0], 3);
    drawing
}

pub fn festival() -> Drawing {
    const FRONT: u16 = 2;
    const FIELD: u16 = 3;
    const FOOD_COURT: u16 = 4;
    let mut drawing = Drawing::new(96.0, 60.0, 3, 4);
    drawing.room([4.0, 4.0, 92.0, 56.0], FLOOR);
    drawing.rectangle([34.0, 8.0, 62.0, 52.0], FIELD);
    drawing.rectangle([62.0, 14.0, 80.0, 46.0], FRONT);
    drawing.rectangle([8.0, 10.0, 28.0, 50.0], FOOD_COURT);
    drawing.mirrored = true;
    // The stage with its wings, the barriers before it, the mixing tower and the delay masts.
    drawing.rectangle([81.0, 19.0, 92.0, 30.0], WALL);
    drawing.rectangle([84.0, 4.0, 92.0, 19.0], WALL);
    drawing.rectangle([68.0, 19.0, 68.3, 28.0], WALL);
    drawing.rectangle([50.0, 27.5, 55.0, 30.0], WALL);
    drawing.disc(vec2(44.0, 16.0), 0.9, WALL);
    // Stalls along the fence, and tables between them.
    for x in every(8.0, 6.0, 6) {
        drawing.rectangle([x, 4.0, x + 4.5, 7.5], WALL);
    }
    for (x, y) in every(12.0, 6.0, 3).flat_map(|x| every(14.0, 5.0, 3).map(move |y| (x, y))) {
        drawing.rectangle([x, y, x + 2.4, y + 0.8], WALL);
    }
    drawing.mirrored = false;
    drawing.rectangle([2.0, 27.0, 4.0, 33.0], 5);
    drawing.rectangle([70.0, 2.0, 73.0, 4.0], 6);
    drawing.rectangle([70.0, 56.0, 73.0, 58.0], 7);
    drawing.rectangle([48.0, 56.0, 50.0, 58.0], 8);
    drawing
}
