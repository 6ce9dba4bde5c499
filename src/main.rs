/// Parsing and the working make many small values, and this halves the time spent on allocating them.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    gfxcalc::main()
}
