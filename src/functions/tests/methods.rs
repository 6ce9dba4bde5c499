//! Every method of a function gives the same result.

use super::problems::{Maker, are_near, call, forms, numbers, value};

use oorandom::Rand32;

/// Methods that are documented to give something else, and have tests of their own.
const DIFFERENT: [(&str, &str); 3] = [("bresenham", "hearn"), ("pipeline", "1"), ("pipeline", "2")];

/// The example with each of its digits drawn again a third of the time.
fn varied(example: &str, random: &mut Rand32) -> String {
    let mut after_a_letter = false;
    let vary = |next: char| {
        let is_free = next.is_ascii_digit() && !after_a_letter && random.rand_range(0..3) == 0;
        after_a_letter = next.is_alphabetic();
        if is_free { char::from(b'1' + random.rand_range(0..9) as u8) } else { next }
    };
    example.chars().map(vary).collect()
}

#[test]
fn the_methods_of_a_function_agree() {
    let mut compared = std::collections::BTreeMap::new();
    for (function, form) in forms().filter(|(function, _)| !function.methods().is_empty()) {
        let names = function
            .methods()
            .iter()
            .map(|method| method.names[0])
            .filter(|name| !DIFFERENT.contains(&(function.name(), name)));
        for seed in 0..24 {
            let mut maker = Maker::new(seed);
            let made = call(function, &maker.arguments(form), |made| &made.still);
            let typed = varied(function.example, &mut maker.random);
            for name in names.clone() {
                let count = compared.entry((function.name(), name)).or_insert(0);
                let by_name = format!("{}, method={name})", &made[..made.len() - 1]);
                for (usual, other) in [(&made, by_name), (&typed, format!("{typed} method={name}"))] {
                    let [usual, by_it] = [usual, &other].map(|script| value(&format!("set steps off; {script}")));
                    let Some((usual, by_it)) = usual.zip(by_it) else { continue };
                    assert!(are_near(&numbers(&usual), &numbers(&by_it)), "{other}");
                    *count += 1;
                }
            }
        }
    }
    assert!(compared.len() > 35, "{compared:?}");
    compared.retain(|_, count| *count < 3);
    assert!(compared.is_empty(), "too few problems could be made up: {compared:?}");
}
