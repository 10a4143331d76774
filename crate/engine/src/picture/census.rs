//! Counts an image's colours, and tells solid areas from edges and noise.

use super::Raster;

/// How each colour of an image occurs.
pub struct Census {
    pub pixels: Vec<u32>,
    /// The pixels whose eight neighbours are all the same as they are.
    inner_pixels: Vec<u32>,
    least_inner_pixels: u32,
    pub is_noisy: bool,
}

impl Census {
    pub fn take(raster: &Raster) -> Self {
        let (mut pixels, mut inner_pixels) =
            (vec![0; raster.colours.len()], vec![0; raster.colours.len()]);
        let (mut edges, mut faint_edges) = (0_u64, 0_u64);
        let row =
            |at: usize| &raster.pixels[at.min(raster.height - 1) * raster.width..][..raster.width];
        for at in 0..raster.height {
            let (above, here, below) = (row(at.saturating_sub(1)), row(at), row(at + 1));
            let mut alike_columns = 0;
            for (column, &id) in here.iter().enumerate() {
                let before = here[column.saturating_sub(1)];
                alike_columns = if before == id { alike_columns } else { 0 };
                alike_columns =
                    if above[column] == id && below[column] == id { alike_columns + 1 } else { 0 };
                pixels[id as usize] += 1;
                inner_pixels[id as usize] += u32::from(alike_columns >= 3);
                if before != id {
                    let is_speck = here[column.saturating_sub(3)] != before;
                    let difference =
                        raster.colours[id as usize].difference(raster.colours[before as usize]);
                    edges += 1;
                    faint_edges += u64::from(is_speck && (1..=6).contains(&difference));
                }
            }
        }
        let used = pixels.iter().filter(|&&count| count > 0).count();
        let is_noisy = raster.lossy || (4 * faint_edges > edges && used > 32);
        // Among many shades, a few will cover a small square by chance.
        Self { pixels, inner_pixels, least_inner_pixels: if used > 256 { 16 } else { 1 }, is_noisy }
    }

    pub fn is_solid(&self, id: usize) -> bool {
        self.inner_pixels[id] >= self.least_inner_pixels.max(self.pixels[id] / 20)
    }
}
