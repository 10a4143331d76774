//! Rebuilds the command when a bundled example changes.

fn main() {
    println!("cargo::rerun-if-changed=../../examples");
}
