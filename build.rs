//! Tells `src/jobs/instances.rs` whether other crates will reuse the generic code that this one compiles.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(shares_instances)");
    if !matches!(std::env::var("OPT_LEVEL").as_deref(), Ok("2" | "3")) {
        println!("cargo::rustc-cfg=shares_instances");
    }
}
