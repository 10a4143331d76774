//! Finds lone pixels of wall that were made from a light shade, as dithering leaves them.

use super::{Picture, Raster};

/// Fewer specks than this close no way.
const LEAST_SPECKS: usize = 3;

impl Raster {
    /// A warning if some lone pixels count as wall, although they are too light for that themselves.
    pub(super) fn specks(&self, flat: &Picture) -> Option<String> {
        let is_wall: Vec<bool> = flat.palette.iter().map(|own| own.looks_like_wall()).collect();
        let is_wall = |pixel: usize| is_wall[usize::from(flat.indices[pixel])];
        let width = self.width;
        let is_speck = |&pixel: &usize| {
            is_wall(pixel)
                && !self.colours[self.pixels[pixel] as usize].looks_like_wall()
                && [1, width - 1, width, width + 1]
                    .into_iter()
                    .all(|step| !is_wall(pixel - step) && !is_wall(pixel + step))
        };
        let inner = width + 1..self.pixels.len().saturating_sub(width + 1);
        let specks: Vec<usize> = inner.filter(is_speck).take(LEAST_SPECKS).collect();
        (specks.len() == LEAST_SPECKS).then(|| {
            format!(
                "Some light specks count as wall, such as one {} pixels from the left and {} from the top. \
                 They may close a way. If the picture is dithered, save it again without dithering.",
                specks[0] % width,
                specks[0] / width
            )
        })
    }
}
