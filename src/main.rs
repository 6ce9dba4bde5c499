fn main() -> std::process::ExitCode {
    gfxcalc::main()
}
