//! What importing a furnished office costs, against only parsing its DWG.

use std::io::Cursor;
use std::time::Instant;

const ROUNDS: usize = 5;

fn seconds(work: impl Fn()) -> f64 {
    let mut times: Vec<f64> = (0..ROUNDS)
        .map(|_| {
            let started = Instant::now();
            work();
            started.elapsed().as_secs_f64()
        })
        .collect();
    times.sort_by(f64::total_cmp);
    times[ROUNDS / 2]
}

fn main() {
    let Ok(corpus) = std::env::var("MUSTER_CORPUS") else {
        return println!("skipped: MUSTER_CORPUS is not set");
    };
    let bytes = std::fs::read(format!("{corpus}/cad/dwg/contoso-office-ground.dwg"))
        .expect("the corpus has the office");
    let parsing = seconds(|| {
        drop(acadrust::DwgReader::from_stream(Cursor::new(&bytes)).read().expect("it parses"))
    });
    let files = [("office.dwg".to_owned(), bytes)];
    let importing =
        seconds(|| drop(muster_import::import(&files, &Default::default()).expect("it imports")));
    println!(
        "Importing against parsing, median of {ROUNDS}: {:.1}x, in {importing:.2} s",
        importing / parsing
    );
}
