//! Small, sound inputs that between them use most of what each format has.

use std::io::{Cursor, Read};
use std::sync::LazyLock;

use image::{ImageFormat, RgbImage};
use muster::Project;
use muster::internal::{Colour, Picture, Scenario};

use crate::FILE_SEPARATOR;

pub const GREEN: Colour = Colour([0, 255, 0]);

pub const BY_COLOUR: &str = r##"version = 1
metres_per_pixel = 0.2
floors = [{ image = "plan.png" }]
spawns = [{ colour = "#ff00ff", count = 4 }]
exits = [{ colour = "#00ff00" }]
"##;

const BUILDING: &str = r#"version = 1
metres_per_pixel = 0.2
floors = [{ image = "plan.png" }, { image = "plan.png" }]
spawns = [{ index = 2, count = 3 }, { floor = 1, index = 2, count = 2, mix = { guest = 0.5 } }]
exits = [{ name = "Out", index = 3 }, { name = "Boat", floor = 1, index = 3, capacity = 1 }]
stairs = [{ index = 4, to = 1 }]
doors = [{ name = "Door", index = 5 }]
events = [{ time = 0.02, targets = ["Door"] }]
profiles = [{ name = "guest", speed = { mean = 1.1, sd = 0.2 } }]
dangers = [{ at = [1, 1], start = 50 }]
measures = [{ shape = "line", from = [2, 0], to = [2, 3] }]
"#;

const STUDY: &str = r#"version = 1
scenario = "a/s.toml"
seeds = [1, 2]
set = { people.speed = 1.5 }
variants = [{ name = "A" }, { name = "B", image = "b/plan.png", against = "A", set = { preset = "imo" } }]
sweeps = [{ key = "spawns.*.count", values = [1, 2] }]
references = [{ name = "Paper", times = [1.0] }]
"#;

/// A room of 24 × 16 pixels with a zone, an exit, a stair, a door and a pillar.
pub fn plan() -> Picture {
    let index = |pixel: usize| match (pixel % 24, pixel / 24) {
        (2..10, 2..14) => 2,
        (22.., 4..12) => 3,
        (12..17, 0..5) => 4,
        (19, _) => 5,
        (13..15, 10..12) => 0,
        _ => 1,
    };
    let palette =
        [[0; 3], [255; 3], [255, 0, 255], GREEN.0, [0, 0, 255], [255, 160, 0]].map(Colour);
    Picture {
        width: 24,
        height: 16,
        palette: palette.into(),
        indices: (0..24 * 16).map(index).collect(),
        indexed: true,
    }
}

pub fn building() -> Project {
    static PROJECT: LazyLock<Project> = LazyLock::new(|| {
        Project::open("building.toml", BUILDING.as_bytes(), |_| Ok(plan().encode()))
            .expect("the seed is sound")
    });
    PROJECT.clone()
}

/// Every parameter at both ends of its range, in every model.
pub fn keys() -> Vec<Vec<u8>> {
    const MODELS: [&str; 6] =
        ["social-force", "potential", "swarm", "grid", "look-ahead", "anticipation"];
    const OTHERS: [&str; 12] = [
        "preset=measured\nchoice.model=quickest",
        "preset=imo\nspawns.*.mix={}",
        "choice.model=best-response\nspawns.0.familiarity.Out=0.5",
        "exits.0.name=Way out\nspawns.0.exit=Way out",
        "people.response={ log_mean = 1, log_sd = 0.5, shift = 2, max = 30 }",
        "people.radius=[0.1, 0.4]\nspawns.0.group=[1, 3]",
        "events=[{ side = \"left\", action = \"open\" }]\nexits.0.closes=0",
        "stairs.0.offset=[0.5, 0]\nstairs.0.to=none",
        "spawns.0.rate=2\nspawns.0.until=3\ninjury.enabled=true\ncontagion.enabled=true",
        "areas=[{ name = \"A\", polygon = [[0, 0], [9, 0], [9, 9]] }]\nspawns.0.journey=[{ go = [] }, { wait = 0.2 }, { leave = [\"Out\"] }]",
        "signals=[{ name = \"S\", after_assembly = 0 }]\nexits.0.signal=S\nspawns.0.journey=[{ sweep = [] }, { direct = \"Out\" }, { lead = [] }]",
        "exits.0.launch=5\nship={ heel = 20, boats_lost_at = 10, curves.deck_across = [[0, 1], [30, 0]] }",
    ];
    let mut seeds = Vec::from(OTHERS.map(Vec::from));
    for parameter in Scenario::declarations() {
        let key = parameter.key.replace('*', "0");
        let is_used = |model: &&&str| {
            key.matches('.').count() < 2
                || !key.starts_with("movement.")
                || key.contains(&model.replace('-', "_"))
        };
        for model in MODELS.iter().filter(is_used) {
            let ends = if parameter.switch {
                [false, true].map(|on| on.to_string())
            } else {
                [parameter.min, parameter.max].map(|end| end.to_string())
            };
            seeds.extend(ends.map(|value| format!("movement.model={model}\n{key}={value}").into()));
        }
    }
    seeds
}

pub fn confs() -> Vec<Vec<u8>> {
    let deck = "num_spawn_zones = 1\nspawn_count_1 = 4 % people\nnum_exits = 1\nexit_capacity_1 = Inf\n\
                floor_build = 'plan.png';\nmeter_per_pixel = 0,2\nr_min = 0.2\nr_max = 0.3\nv0 = 1.1\ndt = 1e-2\n\
                dfieldupdate_enable = 1\ndfieldupdate_speed = 0.5\nA = 2e3\nB = 0.08\nk = 1e5\nm = 70\ntau = 0.5\n";
    let floors = "floor_count = 2\r\nfloor_1_build = a.png\r\nfloor_2_build = b.png\r\nagents_per_floor = 2\r\nmeter_per_pixel = 0.2\r\n";
    let boats = format!("{floors}exit_count = 1\r\nexit_1_nr = 3\r\nfloor_exit = 1\r\n");
    vec![deck.into(), floors.into(), boats.encode_utf16().flat_map(u16::to_le_bytes).collect()]
}

pub fn matrices() -> Vec<Vec<u8>> {
    [
        "-1 -1 -1 -1\n1 0 2 -1\n-1 -1 -1 -1\n",
        "Hall;;;\n;-1,0;-1,0;-1,0\n;1,0;2,0;-1,0\n;;;\n",
        "% room\nroom = [ ...\n-1 -1 -1; 1 2 ...\n -1];\n%{\n2 2\n%}",
        "[[-1, -1, -1],\n [1, 2,\n 0]]",
        "\"1\",\"2\",\"0\"\r\n0\t0\t2\r\n|0|0|0|",
    ]
    .map(Vec::from)
    .into()
}

pub fn links() -> Vec<Vec<u8>> {
    let link = building().to_link("https://example.org/").expect("the seed is sound");
    [format!("[plan]({link}), thanks"), link.replace('#', "%2523"), link].map(Vec::from).into()
}

pub fn bundles() -> Vec<Vec<u8>> {
    let folder = |files: &[(&str, &str)]| {
        files
            .iter()
            .map(|(path, content)| format!("{path}\n{content}").into_bytes())
            .collect::<Vec<_>>()
            .join(FILE_SEPARATOR)
    };
    vec![
        building().to_bundle().expect("the seed is sound"),
        folder(&[
            ("top/s.toml", BUILDING),
            ("top/Plan.png", ""),
            ("top/old/plan.png", ""),
            ("__MACOSX/._s.toml", ""),
        ]),
        folder(&[
            ("./study.toml", STUDY),
            ("a\\s.toml", BY_COLOUR),
            ("a/plan.png", ""),
            ("b/plan.png", ""),
        ]),
        folder(&[(
            "s.toml.txt",
            &building().to_runnable_toml(&mut |_: &str| Ok(Vec::new())).expect("the seed is sound"),
        )]),
    ]
}

pub fn pictures() -> Vec<Vec<u8>> {
    let plan = plan();
    let samples = plan.indices.iter().flat_map(|&index| plan.palette[usize::from(index)].0);
    let image =
        RgbImage::from_raw(24, 16, samples.collect()).expect("there is a sample for every place");
    let saved = |format: ImageFormat| {
        let mut file = Cursor::new(Vec::new());
        image.write_to(&mut file, format).expect("writing to memory cannot fail");
        file.into_inner()
    };
    let shades = (0..10).map(|shade| [20 + 24 * shade; 3]);
    let colours: Vec<u8> =
        plan.palette.iter().map(|colour| colour.0).chain(shades).flatten().collect();
    let pixels: Vec<u8> = plan.indices.iter().map(|&index| index as u8).collect();
    let mut gif =
        gif::Encoder::new(Vec::new(), 24, 16, &colours).expect("writing to memory cannot fail");
    let frame = gif::Frame::from_indexed_pixels(24, 16, pixels.clone(), None);
    gif.write_frame(&frame).expect("writing to memory cannot fail");
    let mut seeds = Vec::from([ImageFormat::Jpeg, ImageFormat::Bmp, ImageFormat::WebP].map(saved));
    seeds.extend([0, 1].map(|kind| [&[kind, 23], &colours[..], &pixels].concat()));
    seeds.extend([plan.encode(), gif.into_inner().expect("writing to memory cannot fail")]);
    seeds
}

/// The first line of the compact copy of a fire.
pub const FIRE_SIGN: &[u8] = b"Muster fire 1\n";

/// One mesh of 2 × 2 × 2 cells with an obstacle, and one volume of a gas.
const FDS_INDEX: &str = "VIEWTIMES\n 0 10 2\nGRID M\n 2 2 2\nTRNX\n 0\n 0 0\n 1 2\n 2 5\nTRNY\n 1\n 0 1 1\n 0 0\n 1 1\n 2 3\n\
    TRNZ\n 0\n 0 0\n 1 2\n 2 5\nOBST\n 1\n 2 5 0 1 0 2\n 1 2 0 1 0 1\nSLCF 1 # STRUCTURED & 0 2 0 2 0 2 ! 1\n a.sf\n \
    CARBON MONOXIDE VOLUME FRACTION\n X_CO\n mol/mol\n";

/// Two frames for [`FDS_INDEX`], whose name of the quantity starts as `label` does.
fn fds_slice(label: &str) -> Vec<u8> {
    let record = |bytes: &[u8]| {
        [&(bytes.len() as u32).to_le_bytes(), bytes, &(bytes.len() as u32).to_le_bytes()].concat()
    };
    let mut records =
        [label, "X_CO", "mol/mol"].map(|name| record(format!("{name:30}").as_bytes())).to_vec();
    records.push(record([0_u32, 2, 0, 2, 0, 2].map(u32::to_le_bytes).as_flattened()));
    for time in [0.0_f32, 10.0] {
        records.extend([record(&time.to_le_bytes()), record(&0.001_f32.to_le_bytes().repeat(27))]);
    }
    records.concat()
}

pub fn burning() -> Project {
    let mut project = building();
    let mut read =
        |name: &str| Ok(if name == "a.smv" { FDS_INDEX.into() } else { fds_slice("CARBON") });
    project.set_fire("a.smv", &mut read).expect("the seed is sound");
    project
}

pub fn fires() -> Vec<Vec<u8>> {
    let smoke = FDS_INDEX
        .replace("SLCF", "SLCC")
        .replace("CARBON MONOXIDE VOLUME FRACTION", "SOOT VISIBILITY")
        .replace("mol/mol", "m");
    let (project, mut unpacked) = (burning(), Vec::new());
    let stored = project.fire().expect("it burns").to_stored();
    flate2::read::ZlibDecoder::new(&stored[FIRE_SIGN.len()..])
        .read_to_end(&mut unpacked)
        .expect("it was just packed");
    vec![
        [FDS_INDEX.as_bytes(), FILE_SEPARATOR, &fds_slice("CARBON")].concat(),
        [smoke.as_bytes(), FILE_SEPARATOR, &fds_slice("SOOT")].concat(),
        unpacked,
    ]
}
