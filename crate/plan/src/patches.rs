//! Finds the separate patches of each value in an image.

use glam::UVec2;

/// Pixels of one value that are joined by their sides.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Patch<T> {
    /// The value that the patch's pixels hold.
    pub value: T,
    /// How many pixels the patch has.
    pub pixels: u32,
    /// The leftmost pixel of the patch's top row.
    pub first: UVec2,
    /// The top-left corner of the bounding box.
    pub min: UVec2,
    /// The bottom-right corner of the bounding box, beyond its last pixel.
    pub max: UVec2,
}

/// All patches of an image.
#[derive(Debug, Clone)]
pub struct Patches<T> {
    /// The patches, in the reading order of their first pixels.
    pub list: Vec<Patch<T>>,
    /// Each pixel's position in `list`, or [`Self::NONE`].
    pub of_pixel: Vec<u32>,
}

impl<T: Copy + PartialEq> Patches<T> {
    /// Marks a pixel whose value was not wanted.
    pub const NONE: u32 = u32::MAX;

    /// `values` holds the image row by row.
    pub fn find(values: &[T], width: usize, wanted: impl Fn(T) -> bool) -> Self {
        let mut list = Vec::new();
        let of_pixel = Self::each(values, width, wanted, |patch| list.push(patch));
        Self { list, of_pixel }
    }

    /// Visits the patches without keeping them, for images that may have millions. Returns
    /// [`Self::of_pixel`].
    pub fn each(
        values: &[T],
        width: usize,
        wanted: impl Fn(T) -> bool,
        mut visit: impl FnMut(Patch<T>),
    ) -> Vec<u32> {
        let (mut of_pixel, mut seeds, mut count) = (vec![Self::NONE; values.len()], Vec::new(), 0);
        for (start, &value) in values.iter().enumerate() {
            if of_pixel[start] == Self::NONE && wanted(value) {
                seeds.push(start);
                visit(Self::flood(values, width, &mut seeds, &mut of_pixel, count));
                count += 1;
            }
        }
        of_pixel
    }

    /// Fills a row's run at a time, and seeds the runs above and below it.
    fn flood(
        values: &[T],
        width: usize,
        seeds: &mut Vec<usize>,
        of_pixel: &mut [u32],
        number: u32,
    ) -> Patch<T> {
        let place = |pixel: usize| UVec2::new((pixel % width) as u32, (pixel / width) as u32);
        let (value, first) = (values[seeds[0]], place(seeds[0]));
        let mut patch = Patch { value, pixels: 0, first, min: first, max: first };
        while let Some(seed) = seeds.pop() {
            if of_pixel[seed] != Self::NONE {
                continue;
            }
            let row = seed - seed % width;
            let start =
                seed - values[row..seed].iter().rev().take_while(|&&other| other == value).count();
            let end = seed
                + values[seed..row + width].iter().take_while(|&&other| other == value).count();
            of_pixel[start..end].fill(number);
            patch.pixels += (end - start) as u32;
            (patch.min, patch.max) =
                (patch.min.min(place(start)), patch.max.max(place(end - 1) + 1));
            let next_rows = [
                start.checked_sub(width),
                Some(start + width).filter(|&below| below < values.len()),
            ];
            for from in next_rows.into_iter().flatten() {
                let starts_run = |&pixel: &usize| {
                    values[pixel] == value && (pixel == from || values[pixel - 1] != value)
                };
                seeds.extend(
                    (from..from + end - start)
                        .filter(starts_run)
                        .filter(|&pixel| of_pixel[pixel] == Self::NONE),
                );
            }
        }
        patch
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn patches_join_by_sides_and_not_by_corners() {
        let image = *b"a.a.baaa.b...a.";
        let found = Patches::find(&image, 5, |value| value != b'.');
        let sizes: Vec<_> = found
            .list
            .iter()
            .map(|patch| (patch.value, patch.pixels, patch.max.to_array()))
            .collect();
        assert_eq!(sizes, [(b'a', 5, [3, 2]), (b'b', 2, [5, 2]), (b'a', 1, [4, 3])]);
    }
}
