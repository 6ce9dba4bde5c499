fn main() {
    // The exercises are built into the binary, so a new file there must rebuild it.
    println!("cargo::rerun-if-changed=exercises");
}
