//! Texts as Windows, macOS and spreadsheets save them: nothing is dropped or misread in silence.

use super::bad_input::assert_says;
use super::drawing::Drawing;
use super::formats::{CONF, deck};
use super::pictures::hash;
use crate::project::FileKind;
use crate::scenario::{Colour, Distribution};
use crate::study::{Runner, Study};
use crate::{Error, Project};

const ROOM: &str = "-1 -1 -1 -1 -1\n1 0 2 2 -1\n-1 0 0 2 -1\n-1 -1 -1 -1 -1\n";

fn open(name: &str, text: impl AsRef<[u8]>) -> Result<Project, Error> {
    Project::open(name, text.as_ref(), |_| Ok(deck().picture.encode()))
}

fn warnings(name: &str, text: impl AsRef<[u8]>) -> String {
    open(name, text).unwrap().warnings().join("\n")
}

fn encodings(text: &str) -> Vec<Vec<u8>> {
    let (windows, marked) = (text.replace('\n', "\r\n"), format!("\u{feff}{text}"));
    vec![
        format!("\u{feff}{windows}\u{1a}").into(),
        text.replace('\n', "\r").into(),
        text.replace('\n', "\u{2028}").into(),
        text.replace('\n', "\u{b}").into(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        windows.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        marked.chars().flat_map(|letter| u32::from(letter).to_le_bytes()).collect(),
    ]
}

#[test]
fn every_kind_of_text_opens_in_every_encoding_and_under_notepads_name() {
    let link = format!(
        "Dear all,\nsee {}\n",
        deck().project(&["seed=4"]).to_link("https://example.org/").unwrap()
    );
    let toml = format!("# It's a deck\nseed = 9\n{}", deck().toml());
    for (name, text) in
        [("a.toml", toml.as_str()), ("a.conf", CONF), ("a.csv", ROOM), ("a.link", &link)]
    {
        let expected = open(name, text).unwrap();
        for bytes in encodings(text) {
            for name in [name, &format!("{name}.txt"), "a.txt"] {
                assert_eq!(hash(&open(name, &bytes).unwrap()), hash(&expected), "{name} {bytes:?}");
            }
        }
    }
    assert_says(open("a.toml", "{\\rtf1\\ansi version = 1}").unwrap_err(), &["rich text"]);
}

#[test]
fn two_links_in_one_text_are_refused_unless_they_are_the_same() {
    let [first, second] =
        ["seed=1", "seed=2"].map(|seed| deck().project(&[seed]).to_link("https://a.org/").unwrap());
    assert!(Project::from_link(&format!("[{first}]({first})")).is_ok());
    assert_says(Project::from_link(&format!("{first}\n{second}")).unwrap_err(), &["another"]);
}

#[test]
fn a_list_is_never_taken_for_a_table() {
    for (line, says) in [
        ("people.speed = [1,0, 1,5]", &["`people.speed`", "decimal point"][..]),
        ("people.speed = [1, 1,5]", &["`people.speed`", "decimal point"]),
        ("people.response = [1.0, 0.5, 2.0, 30.0]", &["`people.response`", "[min, max]"]),
        ("people.speed = { mean = 1,3, sd = 0,2 }", &["decimal point"]),
        ("people = [2.5, 0.2]", &["`people`", "list"]),
        ("dangers = [{ at = [1,5, 2,5] }]", &["`dangers.0.at`", "decimal point"]),
    ] {
        assert_says(
            open("a.toml", format!("{line}\n{}", deck().toml())).unwrap_err(),
            &[&["line 1"], says].concat(),
        );
    }
    assert_says(
        deck().project(&["seed=1"]).set("people.speed", "1,5").unwrap_err(),
        &["decimal point"],
    );
}

#[test]
fn a_number_that_is_valid_with_another_meaning_gets_a_warning() {
    let of_line = |line: &str| warnings("a.toml", format!("{line}\n{}", deck().toml()));
    assert_says(of_line("people.speed = [1,5]"), &["line 1", "2 numbers"]);
    assert_says(
        crate::scenario::doubtful_numerals("journey = [{ wait = 1.200 }]").concat(),
        &["meant 1200"],
    );
    assert_says(
        of_line("people.response = [30, 1_500]\ntarget_time = 1.200"),
        &["line 2", "read as 1.2", "1200"],
    );
    for line in [
        "people.speed = [1,2]",
        "people.speed = 1.200",
        "people.response = [10,40]",
        "duration = 100.125",
    ] {
        assert_eq!(of_line(line), "");
    }
    assert_says(
        warnings("a.conf", CONF.replace("_1 = 12", "_1 = 2.000")),
        &["line 3", "read as 2", "2000"],
    );
    assert_eq!(warnings("a.conf", CONF.replace("v0 = 1.1", "v0 = 1.100")), "");
}

#[test]
fn a_sweep_with_decimal_commas_gets_a_warning() {
    let of_values = |values: &str| {
        let source = format!(
            "version = 1\nscenario = \"a.toml\"\nseeds = 1\nsweeps = [{{ key = \"people.speed\", values = {values} }}]"
        );
        let mut read = |name: &str| {
            Ok(if name == "a.toml" { deck().toml().into() } else { deck().picture.encode() })
        };
        Runner::new(Study::open("s.toml", source.as_bytes(), &mut read).unwrap())
            .check()
            .unwrap()
            .join("\n")
    };
    assert_says(of_values("[1,2,1,4]"), &["value 1 twice"]);
    assert_says(of_values("[0.8, 1,5, 1.8]"), &["line 4", "4 numbers"]);
    assert_says(of_values("[1,5, 2,4]"), &["line 4", "4 numbers"]);
    assert_eq!(of_values("[1, 2, 3, 4]") + &of_values("[1,2,3,4]"), "");
}

#[test]
fn a_conf_names_its_picture_in_any_quotation_marks() {
    for (written, image) in [("“deck.png”", "deck.png"), ("'50% full.png'; % half", "50% full.png")]
    {
        let project = open("a.conf", CONF.replace("deck.png", written)).unwrap();
        assert_eq!(
            (project.scenario().floors[0].image.as_str(), project.scenario().people.speed),
            (image, Distribution::Fixed(1.1))
        );
    }
}

#[test]
fn a_conf_refuses_two_settings_on_one_line() {
    let with = |line: &str| open("a.conf", format!("{}{line}", CONF.replace("v0 = 1.1", "")));
    for line in ["save_frames = 0; v0 = 0.5;", "frame_basename = 'a', v0 = 0.5"] {
        assert_says(with(line).unwrap_err(), &["line 27", "its own line"]);
    }
    assert!(with("frame_basename = 'a; b=2'; % v0 = 3").is_ok());
}

#[test]
fn a_conf_says_whom_it_leaves_out() {
    assert_says(
        warnings("a.conf", format!("{CONF}spawn_count_2 = 40")),
        &["leaves out `spawn_count_2` on line 27"],
    );
    let mut picture = Drawing::open(9.0, 4.0, 0.1)
        .zone([3.0, 0.0, 6.0, 4.0], 0)
        .exit([0.0, 0.0, 1.0, 4.0], None)
        .exit([8.0, 0.0, 9.0, 4.0], None)
        .picture;
    picture.palette[2..].copy_from_slice(&[[255, 0, 255], [0, 255, 0], [0, 255, 255]].map(Colour));
    let conf = "floor_count = 2\nfloor_1_build = 1\nfloor_2_build = 2\nagents_per_floor = 9\nmeter_per_pixel = 0.1\na1 = 1\na2 = 2";
    let empty = Drawing::open(9.0, 4.0, 0.1).picture;
    let project = Project::open("a.conf", conf.as_bytes(), |name| {
        Ok(if name == "1" { &picture } else { &empty }.encode())
    })
    .unwrap();
    assert_eq!((project.scenario().exits.len(), project.warnings().len()), (2, 3));
    assert_says(
        project.warnings().join("\n"),
        &["Nobody starts on floor 2", "second exit", "`a1` on line 6, `a2` on line 7"],
    );
}

#[test]
fn an_empty_cell_of_a_matrix_is_never_closed_up() {
    for separator in [",", ";", "\t", "|"] {
        let aisle = ROOM.replace(" -1\n", "  -1\n").replace(' ', separator);
        assert_says(open("a.csv", aisle).unwrap_err(), &["Row 1", "empty cell in column 5"]);
        let indented: String =
            ROOM.lines().map(|row| format!("  {row}  \n").replace(' ', separator)).collect();
        assert_eq!(open("a.csv", indented), open("a.csv", ROOM));
    }
    let shortened = "[[-1 -1 ... -1 -1]\n [1 2 ... 2 -1]\n [-1 -1 ... -1 -1]]";
    assert_says(open("a.txt", shortened).unwrap_err(), &["three dots"]);
}

#[test]
fn a_matrix_says_which_rows_it_leaves_out() {
    assert_says(warnings("a.txt", format!("9 9 1 9 9\n{ROOM}")), &["line 1 (\"9 9 1 9 9\")"]);
    assert_says(warnings("a.txt", format!("{ROOM}x x x x x\n")), &["line 5"]);
    assert_says(warnings("a.m", format!("room = [{ROOM}];\nroom(2, 2) = 2;")), &["line 6"]);
    assert_says(
        warnings("a.txt", ROOM.replacen("2 -1\n", "2 -1\n\n", 1)),
        &["blank rows, on line 3"],
    );
    let wrapped = "[[-1 -1 -1\n -1 -1]\n [1 0 2\n 2 -1]\n [-1 0 0\n 2 -1]\n [-1 -1 -1\n -1 -1]]";
    for same in
        [wrapped.to_owned(), format!("0 1 2 3 4\n{ROOM}"), format!("{ROOM}%{{\n2 2 2 2 2\n%}}")]
    {
        assert_eq!(open("a.txt", &same), open("a.txt", ROOM), "{same}");
    }
}

#[test]
fn a_quoted_decimal_comma_and_a_note_after_three_dots_change_no_matrix() {
    let quoted: String =
        ROOM.lines().map(|row| format!("\"{},00\"\n", row.replace(' ', ",00\",\""))).collect();
    let noted = format!("room = [{}];", ROOM.replace('\n', "; ... row 1\n"));
    assert_eq!([open("a.csv", quoted), open("a.m", noted)], [(); 2].map(|()| open("a.txt", ROOM)));
}

#[test]
fn matlab_that_is_not_carried_out_is_named() {
    assert_says(warnings("a.m", format!("room = [{ROOM}];\nroom = [room; room];")), &["line 6"]);
    assert_says(warnings("a.m", format!("room = kron([{ROOM}], ones(2));")), &["line 1"]);
    let array = format!("room = np.array([[{}]], dtype=int8)", ROOM.trim().replace('\n', "],\n["));
    assert_eq!(open("a.txt", array), open("a.txt", ROOM));
    assert_says(warnings("a.m", format!("room=[{ROOM}];\nroom(2:3,3)=-1;")), &["line 6"]);
    for deletion in ["room(3,:) = [];", "room(:,end)=[]"] {
        assert_says(warnings("a.m", format!("room = [{ROOM}];\n{deletion}")), &["line 6"]);
    }
    assert_says(
        open("a.m", format!("a = [{ROOM}];\nb = [{ROOM}];")).unwrap_err(),
        &["second matrix starts on line 6"],
    );
    assert_says(
        warnings("a.conf", format!("{}%{{\nv0 = 3\n%}}", CONF.replace("v0 = 1.1", ""))),
        &["`v0` on line 28 still counts"],
    );
}

#[test]
fn code_that_would_change_a_matrix_gets_a_warning_and_a_row_that_is_commented_out_is_none() {
    use crate::scenario::matrix;
    for source in [
        "room = [ 2*ones(2,3)\n 2 2 2\n 0 0 0\n -1 1 -1 ];",
        "room = [-1 1 -1; 0 0 0; 2 2 2; 2*ones(3,3)];",
        "room = np.flipud(np.array([[2, 2, 2],\n[0, 0, 0],\n[-1, 1, -1]]))",
        "room = [2 2 2\n0 0 0\n-1 1 -1]';",
    ] {
        assert_eq!(matrix::read(source).unwrap().1.len(), 1, "{source}");
    }
    let (rows, warnings) =
        matrix::read("room = [\n  #[2, 2, 2],\n  [2, 0, 2],\n  [-1, 1, -1],\n]").unwrap();
    assert_eq!((rows.len(), warnings), (2, vec![]));
}

#[test]
fn a_cut_off_link_is_not_replaced_by_one_that_is_quoted_below_it() {
    let [new, old] =
        ["seed=1", "seed=2"].map(|seed| deck().project(&[seed]).to_link("https://a.org/").unwrap());
    assert_says(
        Project::from_link(&format!("{}\n> {old}", &new[..200])).unwrap_err(),
        &["another"],
    );
    assert!(Project::from_link(&format!("[{}…]({new})", &new[..30])).is_ok());
}

#[test]
fn a_key_below_the_pictures_of_a_scenario_is_refused() {
    let whole = deck()
        .project(&["seed=1"])
        .to_runnable_toml(&mut |_: &str| Err(std::io::ErrorKind::NotFound.into()))
        .unwrap();
    assert!(open("a.toml", &whole).is_ok());
    for key in ["target_time = 3", "preset = 'imo'"] {
        assert_says(open("a.toml", format!("{whole}{key}")).unwrap_err(), &["is no picture"]);
    }
    let study = "version = 1\nscenario = 'a.toml'\nseeds = 1\nvariants = [{ image = 'b.png' }]";
    let opened = Study::open("s.toml", study.as_bytes(), &mut |_: &str| Ok(whole.clone().into()));
    assert_says(opened.unwrap_err(), &["holds its own pictures"]);
}

#[test]
fn code_round_a_matrix_is_followed_or_warned_of() {
    let people = |text: String| open("a.m", text).unwrap().scenario().head_count();
    assert_eq!(
        people(format!("floors = 1;\nroom = [{ROOM}%{{\n%{{\n%}}\n-1 2 2 2 -1\n%}}\n];")),
        3
    );
    let rows = ROOM.trim().replace(' ', ",").replace('\n', "],\n[");
    for code in [
        format!("room = [{}]; room = [room; room];", ROOM.trim()),
        format!("a = np.array([[{rows}]]).T"),
    ] {
        assert_says(warnings("a.m", code), &["read without"]);
    }
    assert!(
        !warnings("a.txt", format!("a = np.array([[{rows}]], dtype=int)")).contains("read without")
    );
}

#[test]
fn nothing_is_added_to_a_matrix_or_taken_from_it_in_silence() {
    use crate::scenario::matrix;
    const ROWS: &str = "[-1,1,-1,-1],\n[2,0,2,2]";
    for (source, says) in [
        (format!("room = [{ROWS}] + [[2,0,2,2]]*10"), "\"*10\""),
        (format!("room = 3*[{ROWS}]"), "3*"),
        (format!("room = -[{ROWS}]"), "= -"),
        (format!("room = [{ROWS}][::-1]"), "::-1"),
        (format!("room = [seats,\n{ROWS}]"), "\"seats\""),
        (format!("seats = [2,0,2,2]\nroom = [{ROWS}]"), "of the others, on line 1"),
        (format!("{ROOM}W P P P W"), "line 5"),
        ("0,1,2\n0,0,0\n2,2,2\n-1,1,-1".into(), "0, 1, 2"),
        (",0,1,2,3\n0,-1,1,-1,-1\n1,0,0,0,0\n2,2,2,2,2".into(), "0, 1, 2"),
    ] {
        assert_says(matrix::read(&source).unwrap().1.concat(), &[says]);
    }
    let plain = matrix::read("-1 1 -1 -1\n2 0 2 2");
    for same in [
        format!("const room = [\n// [2,2,2,2],\n{ROWS}];"),
        format!("{{\"room\": [{ROWS}]}}"),
        ROWS.into(),
        "Hall [cells]\nA B C D\n-1 1 -1 -1\n2 0 2 2".into(),
    ] {
        assert_eq!(matrix::read(&same), plain, "{same}");
    }
}

#[test]
fn two_rooms_are_never_stacked_into_one_in_silence() {
    use crate::scenario::matrix;
    let room = format!("[[{}]]", ROOM.trim().replace('\n', "],\n["));
    for source in [format!("[{room},\n\n{room}]"), format!("np.array([{room}, {room}])")] {
        assert_says(matrix::read(&source).unwrap_err(), &["A second matrix"]);
    }
    let floors = format!("# Ground floor\n{ROOM}# First floor\n{ROOM}");
    assert_says(matrix::read(&floors).unwrap().1.concat(), &["A second room", "line 7"]);
    for same in [format!("[{room}]"), ROOM.replace('\n', "\n% the next row\n")] {
        assert_eq!(matrix::read(&same), matrix::read(ROOM), "{same}");
    }
}

#[test]
fn brackets_that_matlab_would_join_are_refused_and_pythons_are_rows() {
    for joined in [
        "room = [[-1 -1] [-1 -1]; [1 0] [2 -1]; [-1 -1] [-1 -1]];",
        "room = [[-1, -1], [-1, -1]; [1, 0], [2, -1]; [-1, -1], [-1, -1]]",
        "room = [[-1 -1] [-1 -1]\n[1 0] [2 -1]\n[-1 -1] [-1 -1]];",
    ] {
        assert_says(open("a.m", joined).unwrap_err(), &["Line 1 has brackets side by side"]);
    }
    for rows in [
        format!("[[{}]]", ROOM.trim().replace('\n', "] [")),
        format!("room = [[{}]];", ROOM.trim().replace(' ', ", ").replace('\n', "], [")),
        format!("room = [[{}]];", ROOM.trim().replace('\n', "]; [")),
    ] {
        assert_eq!(open("a.txt", &rows), open("a.txt", ROOM), "{rows}");
    }
}

#[test]
fn a_lone_letter_beside_a_matrix_gets_a_warning() {
    assert_says(
        warnings("a.csv", format!(",,E,,\n{}", ROOM.replace(' ', ","))),
        &["line 1 (\"E\")"],
    );
}

#[test]
fn a_cell_size_above_a_matrix_gets_a_warning() {
    use crate::scenario::matrix;
    let warnings = |title: &str| matrix::read(&format!("{title}\n{ROOM}")).unwrap().1.concat();
    for title in ["cell size,0.4", "dx = 0.4;", "dx=0.4", "Cells of 0.4m"] {
        assert_says(warnings(title), &["read without line 1"]);
    }
    assert_eq!(["Room 101", "Cells of 0.5 m"].map(warnings), ["", ""]);
    assert_says(
        matrix::read(&format!("dx = 0.4; room = [\n{ROOM}]")).unwrap().1.concat(),
        &["read without line 1"],
    );
}

#[test]
fn a_cell_size_in_a_comment_gets_a_warning() {
    use crate::scenario::matrix;
    let warnings = |text: String| matrix::read(&text).unwrap().1.concat();
    for size in [
        "cell size 1 m",
        "scale = 1",
        "grid_size = 1",
        "dx=0,4",
        "0.4x0.4",
        "40 cm a square",
        "cell_size_m=0.4",
        "cell size [cm]: 40",
        "cell size in m 1",
        "metres_per_pixel = 0.4",
        "Zellgröße: 0,4",
    ] {
        for sign in ["# ", "% ", "// ", ""] {
            assert_says(warnings(format!("{sign}{size}\n{ROOM}")), &["line 1"]);
        }
        assert_says(warnings(format!("%{{\n{size}\n%}}\n{ROOM}")), &["line 2", "0.5 m"]);
        assert_says(warnings(ROOM.replacen('\n', &format!(" % {size}\n"), 1)), &["line 1"]);
    }
    for other in [
        "cell size 0,5 m",
        "Cells of 50 cm.",
        "scale = 0.5",
        "cell size (cm): 50",
        "cells: -1 wall, 0 floor, 1 exit, 2 person",
        "Hall 2, 12 m by 20 m",
        "size 20 x 30",
    ] {
        assert_eq!(warnings(format!("# {other}\n{ROOM}")), "", "{other}");
    }
}

#[test]
fn the_floors_of_a_lift_do_not_make_a_study_a_scenario() {
    let study =
        "version = 1\nscenario = 'a.toml'\n[[variants]]\n[variants.set.lifts.0]\nfloors = [0, 1]";
    assert_eq!(FileKind::of("a.toml", study.as_bytes()), FileKind::Study);
}

#[test]
fn a_title_with_any_other_cell_size_and_code_after_a_type_get_a_warning() {
    for title in [
        "Cell size 40 cm",
        "Cell size: 1 m",
        "Cells of 0,4 m",
        "Hall A (0.4 m cells)",
        "0.4x0.4 m",
        "Hall with 50 seats and cells of 40 cm",
        "Each square is 24 inches",
        "dx = 1;",
    ] {
        assert_says(warnings("a.txt", format!("{title}\n{ROOM}")), &["line 1"]);
    }
    let rows = ROOM.trim().replace('\n', "],\n[");
    for code in [".T", " * -1"] {
        assert_says(
            warnings("a.txt", format!("a = np.array([[{rows}]], dtype=int){code}")),
            &["read without"],
        );
    }
}

#[test]
fn a_row_in_8_bit_text_after_utf_16_is_refused() {
    let wide = format!("\u{feff}{ROOM}\r\n");
    let mut bytes: Vec<u8> = wide.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(open("a.txt", bytes.clone()), open("a.txt", ROOM));
    bytes.extend(b"-1 -1 1 -1 -1 \r\n");
    assert_says(open("a.txt", bytes).unwrap_err(), &["two encodings"]);
}
