//! Any text must parse, run and print without a panic or a hang.
#![no_main]

libfuzzer_sys::fuzz_target!(|script: &str| {
    if reaches_files(script) {
        return;
    }
    // A paragraph at a time, so that one error does not shield the rest.
    let mut calculator = gfxcalc::Calculator::new();
    for report in script.split("\n\n").flat_map(|paragraph| calculator.run(paragraph)) {
        let texts = [40, 57, 80, 200].map(|width| report.to_text_within(width));
        std::hint::black_box((texts, report.to_json(), report.to_documents()));
    }
});

/// Only letters are compared, because invisible characters inside a word are ignored when it is read.
fn reaches_files(script: &str) -> bool {
    let letters = script.replace(|next: char| !next.is_ascii_alphabetic(), "").to_ascii_lowercase();
    ["load", "save", "file", "svg"].iter().any(|word| letters.contains(word))
}
