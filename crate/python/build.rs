//! Lets Cargo link the extension on macOS without maturin, as `scripts/test` does.

fn main() {
    pyo3_build_config::add_extension_module_link_args();
}
