//! Tells the linker what the starter and the threads need.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    if std::env::var("CARGO_CFG_TARGET_FAMILY").is_ok_and(|family| family == "wasm") {
        // It tells which code names which data, so that the starter can leave out the rest.
        println!("cargo::rustc-link-arg-cdylib=--emit-relocs");
        // Only a memory with a limit can be shared. This is wasm's own.
        println!("cargo::rustc-link-arg-cdylib=--max-memory={}", 1_u64 << 32);
    }
}
