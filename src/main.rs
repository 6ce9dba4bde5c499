use std::process::ExitCode;

/// Parsing and the working make many small values, and this halves the time spent on allocating them.
#[cfg(unix)]
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// The limits on nesting are set for this. Windows gives a main thread only 1 MB.
const STACK: usize = 16 << 20;

fn main() -> ExitCode {
    match std::thread::Builder::new().stack_size(STACK).spawn(gfxcalc::main) {
        Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
        Err(_) => gfxcalc::main(),
    }
}
