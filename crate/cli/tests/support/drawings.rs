//! One small office, as DXF, SVG and PDF in several manners.
//!
//! It is 10 × 6 m within, and has a partition with a door, an exit, and two windows of which one is as wide as a door.

use std::f64::consts::FRAC_PI_2;
use std::fmt::Write;

type Point = [f64; 2];

/// The floor without the partition, and with the two doorways, m².
pub const AREA: f64 = 60.0 - 0.15 * 5.1 + 0.3 * 0.9;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Walls {
    Outlined,
    /// Two lines without ends.
    Open,
    Hatched,
    WidePolylines,
}

#[derive(Clone, Copy, Debug)]
pub struct Office {
    /// The length of the file's unit, m.
    pub unit: f64,
    /// The header's code for the unit.
    pub header: u8,
    pub degrees: f64,
    /// Where it lies, m.
    pub at: Point,
    pub has_layers: bool,
    pub walls: Walls,
    /// The x of the partition and of the exit, m.
    pub partition: f64,
    pub exit: Option<f64>,
}

pub const OFFICE: Office = Office {
    unit: 0.001,
    header: 4,
    degrees: 0.0,
    at: [0.0, 0.0],
    has_layers: true,
    walls: Walls::Outlined,
    partition: 5.0,
    exit: Some(7.0),
};

/// A whole DXF of some blocks and entities.
pub fn dxf(header: u8, blocks: &str, entities: &str) -> String {
    let section = |name: &str, body: &str| format!("0\nSECTION\n2\n{name}\n{body}0\nENDSEC\n");
    let header =
        section("HEADER", &format!("9\n$ACADVER\n1\nAC1015\n9\n$INSUNITS\n70\n{header}\n"));
    header + &section("BLOCKS", blocks) + &section("ENTITIES", entities) + "0\nEOF\n"
}

pub fn block(name: &str, entities: &str) -> String {
    format!("0\nBLOCK\n8\n0\n2\n{name}\n70\n0\n10\n0\n20\n0\n{entities}0\nENDBLK\n")
}

pub fn line(layer: &str, [[x, y], [to_x, to_y]]: [Point; 2]) -> String {
    format!("0\nLINE\n8\n{layer}\n10\n{x}\n20\n{y}\n11\n{to_x}\n21\n{to_y}\n")
}

impl Office {
    pub fn place(&self, [x, y]: Point) -> Point {
        let (sine, cosine) = self.degrees.to_radians().sin_cos();
        [x * cosine - y * sine + self.at[0], x * sine + y * cosine + self.at[1]]
            .map(|own| own / self.unit)
    }

    /// Each wall by its left, bottom, right and top.
    pub fn boxes(&self) -> Vec<[f64; 4]> {
        let (x, [before, after]) =
            (self.partition, self.exit.map_or([7.0; 2], |exit| [exit, exit + 0.9]));
        vec![
            [-0.3, -0.3, before, 0.0],
            [after, -0.3, 10.3, 0.0],
            [-0.3, 6.0, 1.0, 6.3],
            [3.0, 6.0, 10.3, 6.3],
            [-0.3, 0.0, 0.0, 6.0],
            [10.0, 0.0, 10.3, 2.0],
            [10.0, 3.0, 10.3, 6.0],
            [x, 0.0, x + 0.15, 1.0],
            [x, 1.9, x + 0.15, 6.0],
        ]
    }

    fn rings(&self) -> Vec<[Point; 4]> {
        let ring = |[left, bottom, right, top]: [f64; 4]| {
            let corners = [[left, bottom], [right, bottom], [right, top], [left, top]];
            // The first side is a long one.
            std::array::from_fn(|at| {
                self.place(corners[(at + usize::from(top - bottom > right - left)) % 4])
            })
        };
        self.boxes().into_iter().map(ring).collect()
    }

    pub fn panes(&self) -> Vec<[Point; 2]> {
        let panes = [0.02, 0.15, 0.28].into_iter().flat_map(|off| {
            [[[1.0, 6.0 + off], [3.0, 6.0 + off]], [[10.0 + off, 2.0], [10.0 + off, 3.0]]]
        });
        panes.map(|ends| ends.map(|end| self.place(end))).collect()
    }

    /// Each door's hinge, and the direction in which it is shut, rad. It opens anticlockwise.
    fn doors(&self) -> Vec<(Point, f64)> {
        [([self.partition, 1.0], FRAC_PI_2)]
            .into_iter()
            .chain(self.exit.map(|exit| ([exit, 0.0], 0.0)))
            .collect()
    }

    /// Each door as the line from its hinge to the tip of its leaf, and on along its swing.
    pub fn swings(&self) -> Vec<Vec<Point>> {
        let swing = |([x, y], shut): (Point, f64)| {
            let arc = (0..=12).rev().map(|step| shut + FRAC_PI_2 * f64::from(step) / 12.0);
            let arc = arc.map(|angle| [x + 0.9 * angle.cos(), y + 0.9 * angle.sin()]);
            [[x, y]].into_iter().chain(arc).map(|point| self.place(point)).collect()
        };
        self.doors().into_iter().map(swing).collect()
    }

    /// The block of a door opens clockwise, so each insert of it is mirrored.
    pub fn blocks(&self) -> String {
        let leaf = 0.9 / self.unit;
        let arc = format!("0\nARC\n8\n0\n10\n0\n20\n0\n40\n{leaf}\n50\n90\n51\n180\n");
        block("D90", &(line("0", [[0.0, 0.0], [0.0, leaf]]) + &arc))
    }

    pub fn entities(&self) -> String {
        let layer = |name: &'static str| if self.has_layers { name } else { "0" };
        let (wall, mut out) = (layer("A-WALL"), String::new());
        let corners = |points: &[Point]| {
            points.iter().map(|[x, y]| format!("10\n{x}\n20\n{y}\n")).collect::<String>()
        };
        for ring in self.rings() {
            out += &match self.walls {
                Walls::Outlined => {
                    format!("0\nLWPOLYLINE\n8\n{wall}\n90\n4\n70\n1\n{}", corners(&ring))
                }
                Walls::Open => line(wall, [ring[0], ring[1]]) + &line(wall, [ring[3], ring[2]]),
                Walls::Hatched => format!(
                    "0\nHATCH\n100\nAcDbEntity\n8\n{wall}\n100\nAcDbHatch\n10\n0\n20\n0\n30\n0\n2\nSOLID\n70\n1\n71\n0\n91\n1\n92\n2\n72\n0\n73\n1\n93\n4\n{}97\n0\n75\n0\n76\n1\n98\n0\n",
                    corners(&ring)
                ),
                Walls::WidePolylines => {
                    let middle = |a: Point, b: Point| [a[0].midpoint(b[0]), a[1].midpoint(b[1])];
                    let width = (ring[0][0] - ring[3][0]).hypot(ring[0][1] - ring[3][1]);
                    format!(
                        "0\nLWPOLYLINE\n8\n{wall}\n90\n2\n70\n0\n43\n{width}\n{}",
                        corners(&[middle(ring[0], ring[3]), middle(ring[1], ring[2])])
                    )
                }
            };
        }
        out.extend(self.panes().into_iter().map(|ends| line(layer("A-GLAZ"), ends)));
        for (hinge, shut) in self.doors() {
            let ([x, y], degrees) = (self.place(hinge), -(shut.to_degrees() + self.degrees));
            write!(out, "0\nINSERT\n8\n{}\n2\nD90\n10\n{}\n20\n{y}\n50\n{degrees}\n210\n0\n220\n0\n230\n-1\n", layer("A-DOOR"), -x).unwrap();
        }
        out + &self.text([2.5, 3.0], "Meeting")
    }

    pub fn text(&self, at: Point, words: &str) -> String {
        let [x, y] = self.place(at);
        format!("0\nTEXT\n8\nA-ANNO\n10\n{x}\n20\n{y}\n40\n1\n1\n{words}\n")
    }

    /// The treads of a stair 1.2 m wide.
    pub fn stair(&self) -> String {
        let treads = (0..10).map(|tread| 1.0 + 0.28 * f64::from(tread));
        treads
            .map(|x| line("A-FLOR-STRS", [[x, 4.5], [x, 5.7]].map(|end| self.place(end))))
            .collect()
    }

    pub fn dxf(&self) -> String {
        dxf(self.header, &self.blocks(), &self.entities())
    }

    /// Each line with the width of its pen.
    fn lines(&self) -> Vec<(f64, Vec<Point>)> {
        let walls = self.rings().into_iter().map(|ring| (1.0, [&ring[..], &ring[..1]].concat()));
        walls
            .chain(
                self.panes()
                    .into_iter()
                    .map(Vec::from)
                    .chain(self.swings())
                    .map(|points| (0.25, points)),
            )
            .collect()
    }

    pub fn svg(&self, more: &str) -> String {
        let line = |(width, points): (f64, Vec<Point>)| {
            let points: String =
                points.iter().map(|[x, y]| format!("{x},{} ", 900.0 - y)).collect();
            format!(
                "<polyline points='{points}' fill='none' stroke='black' stroke-width='{width}'/>"
            )
        };
        let lines: String = self.lines().into_iter().map(line).collect();
        format!(
            "<svg xmlns='http://www.w3.org/2000/svg' width='900' height='900'>{lines}{more}</svg>"
        )
    }

    /// The content of a page, with a text.
    pub fn page(&self, words: &str) -> String {
        let line = |(width, points): (f64, Vec<Point>)| {
            let steps = points
                .iter()
                .enumerate()
                .map(|(at, [x, y])| format!("{x:.3} {y:.3} {} ", if at == 0 { "m" } else { "l" }));
            format!("{width} w {}S\n", String::from_iter(steps))
        };
        self.lines().into_iter().map(line).collect::<String>()
            + &format!("BT /F 10 Tf 20 20 Td ({words}) Tj ET")
    }
}

/// A PDF of some pages. `trailer` has further keys for the file's trailer.
pub fn pdf(pages: &[String], trailer: &str) -> String {
    let kids: String = (0..pages.len()).map(|page| format!("{} 0 R ", 3 + 2 * page)).collect();
    let mut objects = vec![
        "<< /Type /Catalog /Pages 2 0 R >>".to_owned(),
        format!("<< /Type /Pages /Kids [{kids}] /Count {} >>", pages.len()),
    ];
    for content in pages {
        let font =
            "<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica /Encoding /WinAnsiEncoding >>";
        objects.push(format!("<< /Type /Page /Parent 2 0 R /MediaBox [0 0 842 595] /Resources << /Font << /F {font} >> >> /Contents {} 0 R >>", objects.len() + 2));
        objects.push(format!("<< /Length {} >>\nstream\n{content}\nendstream", content.len()));
    }
    let (mut file, mut table) =
        ("%PDF-1.4\n".to_owned(), format!("xref\n0 {}\n0000000000 65535 f \n", objects.len() + 1));
    for (number, object) in (1..).zip(&objects) {
        writeln!(table, "{:010} 00000 n ", file.len()).unwrap();
        writeln!(file, "{number} 0 obj\n{object}\nendobj").unwrap();
    }
    format!(
        "{file}{table}trailer\n<< /Size {} /Root 1 0 R {trailer} >>\nstartxref\n{}\n%%EOF\n",
        objects.len() + 1,
        file.len()
    )
}
