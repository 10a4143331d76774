//! Damaged, locked, empty and oversized files.

use crate::support::desk::Desk;
use crate::support::drawings::{OFFICE, Office, block, dxf, line, pdf};
use crate::support::model::house;
use crate::support::mutator::Mutator;
use crate::support::{assert_refused, muster};

fn insert(name: &str) -> String {
    format!("0\nINSERT\n8\n0\n2\n{name}\n10\n0\n20\n0\n")
}

fn samples() -> Vec<(&'static str, String)> {
    let on_paper = Office { unit: 0.02, at: [2.0, 2.0], ..OFFICE };
    vec![
        ("a.dxf", OFFICE.dxf()),
        ("a.ifc", house(0.0)),
        ("a.pdf", pdf(&[on_paper.page("")], "")),
        ("a.svg", on_paper.svg("")),
        ("a.wkt", "POLYGON ((0 0, 10 0, 10 6, 0 6, 0 0), (4 1, 5 1, 5 5, 4 1))".into()),
        ("a.fds", "&MESH IJK=50,30,15 XB=0,10,0,6,0,3 / \n&OBST XB=4,4.2,0,5,0,3 /".into()),
    ]
}

#[test]
fn an_empty_or_cut_off_file_is_refused() {
    let desk = Desk::new();
    for (name, whole) in samples() {
        assert_refused(&["check", &desk.write(name, "")], "is empty");
        assert_refused(&["check", &desk.write(name, &whole[..whole.len() * 3 / 4])], "cut off");
    }
    assert_refused(&["check", &desk.write("a.dwg", "AC1032 and no more")], "a.dwg: ");
    assert_refused(&["check", &desk.write("a.dwg", "Dear all")], "no DWG");
}

#[test]
fn a_locked_pdf_is_refused() {
    let keys = format!(
        "/ID [<00> <00>] /Encrypt << /Filter /Standard /V 1 /R 2 /P -4 /O <{0}> /U <{0}> >>",
        "ab".repeat(32)
    );
    let desk = Desk::new();
    assert_refused(&["check", &desk.write("a.pdf", pdf(&[OFFICE.page("")], &keys))], "password");
}

#[test]
fn blocks_that_hold_themselves_or_multiply_are_refused() {
    let desk = Desk::new();
    let circular = block("A", &insert("B")) + &block("B", &insert("A"));
    assert_refused(
        &["check", &desk.write("a.dxf", dxf(4, &circular, &insert("A")))],
        "holds itself",
    );
    let tenfold = (1..12)
        .map(|depth| block(&format!("B{depth}"), &insert(&format!("B{}", depth - 1)).repeat(10)));
    let blocks =
        block("B0", &line("0", [[0.0, 0.0], [1.0, 1.0]]).repeat(50)) + &String::from_iter(tenfold);
    assert_refused(
        &["check", &desk.write("a.dxf", dxf(4, &blocks, &insert("B11")))],
        "6 million points",
    );
}

#[test]
fn what_is_too_large_or_too_deep_is_refused() {
    let desk = Desk::new();
    for (name, text, says) in [
        ("a.wkt", "POLYGON ((0 0, 9000 0, 9000 9000, 0 0))".to_owned(), "too large"),
        ("a.wkt", "GEOMETRYCOLLECTION (".repeat(100_000), "brackets"),
        ("a.svg", format!("<svg>{}", "<g>".repeat(100_000)), "deep"),
        (
            "a.fds",
            "&MESH XB=0,1,0,1,0,3 MULT_ID='m' /\n&MULT ID='m' I_UPPER=9999 J_UPPER=9999 /".into(),
            "over 200000",
        ),
    ] {
        assert_refused(&["check", &desk.write(name, text)], says);
    }
}

/// Seeded damage: each file has some of its digits and signs replaced.
#[test]
fn no_damage_ends_the_command_without_a_message() {
    let (desk, mut mutator) = (Desk::new(), Mutator::new(1));
    let mut below = |limit: usize| mutator.below(limit);
    for (name, whole) in samples() {
        for _ in 0..6 {
            let mut bytes = whole.clone().into_bytes();
            let digits: Vec<usize> =
                (0..bytes.len()).filter(|&at| bytes[at].is_ascii_digit()).collect();
            (0..3).for_each(|_| bytes[digits[below(digits.len())]] = b"0123456789-e."[below(13)]);
            let output = muster(&[
                "import",
                &desk.write(name, bytes),
                "--afresh",
                "--out",
                &desk.path("out"),
            ]);
            let message = String::from_utf8_lossy(&output.stderr);
            assert!(
                matches!(output.status.code(), Some(0 | 2)) && !message.contains("broke off"),
                "{name}: {message}"
            );
        }
    }
}
