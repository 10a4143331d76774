use serde_json::Value;

use super::*;
use crate::fetch::Parts;
use crate::tests::corpus;
use crate::tests::fds_files::{EXTINCTION, FdsRun, nodes};
use slice_file::SliceFile;

#[test]
fn every_value_of_the_real_runs_is_read_exactly() {
    for run in ["room", "t_junction", "hfg_slice", "visibility"] {
        let Some(folder) = corpus::folder(&format!("fire/{run}")) else { return };
        let read = |name: &str| std::fs::read(folder.join(name)).unwrap();
        let expected: Value = serde_json::from_slice(&read("EXPECTED.json")).unwrap();
        let index = Index::read(&String::from_utf8_lossy(&read(expected["smv"].as_str().unwrap())))
            .unwrap();
        assert_eq!(expected["meshes"], index.meshes.len());
        let open = |entry: &Value| {
            let slice = index.slices.iter().find(|slice| entry["file"] == slice.file).unwrap();
            (slice, SliceFile::open(slice, Parts::from(read(&slice.file))).unwrap())
        };
        let value_at = |slice: &index::Slice, level: &[f32], [x, y]: [usize; 2]| {
            level[(y - slice.bounds[1][0]) * slice.size()[0] + x - slice.bounds[0][0]]
        };
        let number = |value: &Value| value.as_f64().unwrap() as f32;
        for entry in expected["slices"].as_array().unwrap() {
            let (slice, mut file) = open(entry);
            assert_eq!(
                (&entry["quantity"], &entry["unit"]),
                (&slice.label.as_str().into(), &slice.unit.as_str().into())
            );
            assert_eq!(
                (&entry["cell_centred"], &entry["frames"]),
                (&slice.is_cell_centred.into(), &file.frames.into())
            );
            assert_eq!(
                entry["points"],
                Value::from([0, 1, 2].map(|axis| slice.counted(axis).len()).to_vec())
            );
            let mut values = Vec::new();
            for (frame, z) in
                (0..file.frames).flat_map(|frame| slice.counted(2).map(move |z| (frame, z)))
            {
                let level = file.level(frame, z).unwrap();
                let points = slice.counted(1).flat_map(|y| slice.counted(0).map(move |x| [x, y]));
                values.extend(points.map(|point| value_at(slice, &level, point)));
            }
            values.sort_by(f32::total_cmp);
            assert_eq!(
                [values[0], values[values.len() - 1]],
                [number(&entry["min"]), number(&entry["max"])],
                "{entry}"
            );
        }
        for entry in expected["samples"].as_array().unwrap() {
            let ((slice, mut file), frame) =
                (open(entry), entry["frame"].as_u64().unwrap() as usize);
            let [x, y, z] = [0, 1, 2].map(|axis| {
                let wanted = number(&entry[["x", "y", "z"][axis]]);
                let is_there = |&node: &usize| {
                    (slice.coordinate(&index.meshes[slice.mesh], axis, node) - wanted).abs() < 1e-3
                };
                slice.counted(axis).find(is_there).unwrap_or_else(|| panic!("{entry}"))
            });
            assert!((file.time(frame).unwrap() - number(&entry["t"])).abs() < 1e-3, "{entry}");
            assert_eq!(
                value_at(slice, &file.level(frame, z).unwrap(), [x, y]),
                number(&entry["value"]),
                "{entry}"
            );
        }
    }
}

#[test]
fn thinning_keeps_the_last_frame_and_the_worst_of_the_gas() {
    // The obstacle's values are not the gas's, and must not count.
    let value = |[x, ..]: [f32; 3], time: f32| if x < 0.1 { 50.0 } else { x + time };
    let run = FdsRun::new(nodes(0.0, 12.0, 12))
        .mesh([nodes(0.0, 1.2, 12), nodes(0.0, 0.5, 5), nodes(0.0, 3.0, 3)], &[[0, 1, 0, 5, 0, 3]]);
    let files = run.slice("SLCC", EXTINCTION, [2, 2], value).files();
    let (index, mut fetch) =
        (Index::read(str::from_utf8(&files[0].1).unwrap()).unwrap(), |_: &str| {
            Ok(files[1].1.clone())
        });
    let mut chooser = Chooser::new(&index, &mut fetch);
    let choice = chooser.nearest(&Height { head: 1.8, storey: 0.0..3.0 }).unwrap()[0];
    let thinning = Thinning { interval: 5.0, cell: 0.5 };
    let (grid, times, codes) =
        planes::read(&mut chooser.open(0).unwrap().unwrap(), &index, &choice, thinning).unwrap();
    assert_eq!(
        (grid.size(), &grid.solid[..], &times[..]),
        ([3, 1], &[true, false, false][..], &[0.0, 5.0, 10.0, 12.0][..])
    );
    assert_eq!((&codes[..3], &codes[9..]), (&[450, 950, 1150][..], &[12_450, 12_950, 13_150][..]));
    assert!(thinning.values(&index, &choice) >= codes.len() as u64);
}
