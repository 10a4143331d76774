//! A house of two floors as IFC, in millimetres, with a foundation, a roof, and a stair that turns at a half-landing.

#[derive(Default)]
struct Step(Vec<String>);

impl Step {
    fn add(&mut self, entity: String) -> String {
        self.0.push(format!("#{}={entity};", self.0.len() + 1));
        format!("#{}", self.0.len())
    }

    fn axes(&mut self, [x, y, z]: [f64; 3], degrees: f64) -> String {
        let (sine, cosine) = degrees.to_radians().sin_cos();
        let point = self.add(format!("IFCCARTESIANPOINT(({x:.1},{y:.1},{z:.1}))"));
        let [up, along] = ["0.,0.,1.".into(), format!("{cosine:.9},{sine:.9},0.")]
            .map(|own| self.add(format!("IFCDIRECTION(({own}))")));
        self.add(format!("IFCAXIS2PLACEMENT3D({point},{up},{along})"))
    }

    /// An element of some boxes, each by its two corners in metres. `rest` are its attributes after the shape.
    fn element(&mut self, kind: &str, placement: &str, boxes: &[[f64; 6]], rest: &str) -> String {
        let mut solid = |own: &[f64; 6]| {
            let [x, y, z, to_x, to_y, to_z] = own.map(|metres| metres * 1e3);
            let profile = self.add(format!(
                "IFCRECTANGLEPROFILEDEF(.AREA.,$,$,{:.1},{:.1})",
                to_x - x,
                to_y - y
            ));
            let (axes, up) = (
                self.axes([x.midpoint(to_x), y.midpoint(to_y), z], 0.0),
                self.add("IFCDIRECTION((0.,0.,1.))".into()),
            );
            self.add(format!("IFCEXTRUDEDAREASOLID({profile},{axes},{up},{:.1})", to_z - z))
        };
        let solids = boxes.iter().map(&mut solid).collect::<Vec<_>>().join(",");
        let body = self.add(format!("IFCSHAPEREPRESENTATION($,'Body','SweptSolid',({solids}))"));
        let shape = self.add(format!("IFCPRODUCTDEFINITIONSHAPE($,$,({body}))"));
        self.add(format!("IFC{kind}('id',$,$,$,$,{placement},{shape},{rest})"))
    }

    fn name_last(&mut self, name: &str) {
        let last = self.0.last_mut().unwrap();
        *last = last.replacen("'id',$,$", &format!("'id',$,'{name}'"), 1);
    }

    /// Cuts an opening, and fills it with a door or a window of a kind.
    fn opening(&mut self, host: &str, placement: &str, own: [f64; 6], filling: Option<&str>) {
        let opening = self.element("OPENINGELEMENT", placement, &[own], "$,$");
        self.add(format!("IFCRELVOIDSELEMENT('id',$,$,$,{host},{opening})"));
        if let Some(kind) = filling {
            let filling = self.element(kind, placement, &[own], "$,2100.,1000.,$,$,$");
            self.add(format!("IFCRELFILLSELEMENT('id',$,$,$,{opening},{filling})"));
        }
    }
}

/// It is 10 × 6 m within, turned by an angle, and far from the origin as on a map. Each floor has a door and a
/// window down to the floor in its south wall.
pub fn house(degrees: f64) -> String {
    house_with(degrees, |_, _, _| {})
}

/// The house with a second door in the north wall, 2 m wide. It has a name, and may have a type that states how
/// it opens.
pub fn house_with_door(degrees: f64, name: &str, operation: Option<&str>) -> String {
    house_with(degrees, |step, site, [north, _]| {
        let own = [6.0, 5.9, 0.0, 8.0, 6.4, 2.1];
        let opening = step.element("OPENINGELEMENT", site, &[own], "$,$");
        step.add(format!("IFCRELVOIDSELEMENT('id',$,$,$,{north},{opening})"));
        let door = step.element("DOOR", site, &[own], "$,2100.,2000.,$,$,$");
        step.name_last(name);
        step.add(format!("IFCRELFILLSELEMENT('id',$,$,$,{opening},{door})"));
        if let Some(operation) = operation {
            let kind =
                step.add(format!("IFCDOORTYPE('id',$,'D2',$,$,$,$,$,$,.DOOR.,.{operation}.,$,$)"));
            step.add(format!("IFCRELDEFINESBYTYPE('id',$,$,$,({door}),{kind})"));
        }
    })
}

/// The house with an element of some kind and name, as large as a lift.
pub fn house_with_element(kind: &str, name: &str) -> String {
    house_with(0.0, |step, site, _| {
        step.element(kind, site, &[[8.0, 4.0, 0.0, 9.5, 5.5, 2.2]], "$,$");
        step.name_last(name);
    })
}

/// The house over a cellar, to which a shaft with a door leads down.
pub fn house_with_shaft() -> String {
    house_with(0.0, |step, site, [_, slab]| {
        step.add("IFCBUILDINGSTOREY('id',$,'Cellar',$,$,$,$,$,.ELEMENT.,-3000.)".into());
        step.opening(slab, site, [8.2, 4.2, -0.3, 10.0, 6.0, 0.1], None);
        let sides = [
            [8.0, 4.0, 10.0, 4.2],
            [8.0, 4.2, 8.2, 6.0],
            [10.0, 4.0, 10.3, 6.3],
            [8.0, 6.0, 10.0, 6.3],
        ];
        let walls = sides.map(|[x, y, to_x, to_y]| {
            step.element("WALL", site, &[[x, y, -3.0, to_x, to_y, 3.0]], "$,$")
        });
        for floor in [-3.0, 0.0] {
            step.opening(&walls[0], site, [8.5, 3.9, floor, 9.5, 4.3, floor + 2.1], Some("DOOR"));
        }
    })
}

/// `more` is given the placement of the site, and the ground floor's north wall and slab.
fn house_with(degrees: f64, more: impl Fn(&mut Step, &str, [&str; 2])) -> String {
    let mut step = Step::default();
    let unit = step.add("IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.)".into());
    let units = step.add(format!("IFCUNITASSIGNMENT(({unit}))"));
    step.add(format!("IFCPROJECT('id',$,'House',$,$,$,$,$,{units})"));
    let axes = step.axes([2.6e9, 1.2e9, 0.0], degrees);
    let site = step.add(format!("IFCLOCALPLACEMENT($,{axes})"));
    for (name, floor, height) in
        [("Footings", -1.0, 1.0), ("Ground", 0.0, 3.0), ("Upper", 3.0, 3.0), ("Roof", 6.0, 0.5)]
    {
        step.add(format!(
            "IFCBUILDINGSTOREY('id',$,'{name}',$,$,$,$,$,.ELEMENT.,{:.1})",
            floor * 1e3
        ));
        let sides = [
            [-0.3, -0.3, 10.3, 0.0],
            [-0.3, 6.0, 10.3, 6.3],
            [-0.3, 0.0, 0.0, 6.0],
            [10.0, 0.0, 10.3, 6.0],
        ];
        let walls = sides.map(|[x, y, to_x, to_y]| {
            step.element("WALL", &site, &[[x, y, floor, to_x, to_y, floor + height]], "$,$")
        });
        let slab =
            step.element("SLAB", &site, &[[0.0, 0.0, floor - 0.2, 10.0, 6.0, floor]], "$,.FLOOR.");
        if height == 3.0 {
            step.opening(&walls[0], &site, [7.0, -0.4, floor, 8.0, 0.1, floor + 2.1], Some("DOOR"));
            step.opening(
                &walls[0],
                &site,
                [2.0, -0.4, floor, 3.0, 0.1, floor + 2.1],
                Some("WINDOW"),
            );
        }
        if name == "Ground" {
            more(&mut step, &site, [&walls[1], &slab]);
            // A niche, and glass that stands in an opening without filling it.
            step.opening(&walls[3], &site, [9.9, 1.0, 0.0, 10.12, 2.0, 2.1], None);
            step.opening(&walls[3], &site, [9.9, 3.0, 0.0, 10.4, 5.0, 2.4], None);
            step.element("PLATE", &site, &[[10.14, 3.0, 0.0, 10.17, 5.0, 2.4]], "$,$");
        }
        if name == "Upper" {
            step.opening(&slab, &site, [0.0, 3.6, 2.7, 3.44, 6.0, 3.1], None);
        }
    }
    let treads = (1..=8).map(f64::from);
    let up = treads
        .clone()
        .map(|tread| [3.44 - 0.28 * tread, 3.6, 0.0, 3.72 - 0.28 * tread, 4.8, tread / 6.0]);
    let back = treads
        .map(|tread| [0.92 + 0.28 * tread, 4.8, 1.4, 1.2 + 0.28 * tread, 6.0, 1.5 + tread / 6.0]);
    let flights = [up.collect::<Vec<_>>(), back.collect()]
        .map(|boxes| step.element("STAIRFLIGHT", &site, &boxes, "$,$,$,$,$,$"));
    let landing = step.element("SLAB", &site, &[[0.0, 3.6, 1.3, 1.2, 6.0, 1.5]], "$,.LANDING.");
    let stair = step.add("IFCSTAIR('id',$,$,$,$,$,$,$,$)".into());
    step.add(format!("IFCRELAGGREGATES('id',$,$,$,{stair},({},{landing}))", flights.join(",")));
    format!(
        "ISO-10303-21;\nHEADER;\nFILE_SCHEMA(('IFC4'));\nENDSEC;\nDATA;\n{}\nENDSEC;\nEND-ISO-10303-21;\n",
        step.0.join("\n")
    )
}
