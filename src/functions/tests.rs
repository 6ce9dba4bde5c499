//! Tests that walk the table of functions, so that a new one is covered as soon as it is there.

mod methods;
mod problems;
mod rigid_motion;
mod sorts;

use super::*;

#[test]
fn no_two_functions_share_a_name() {
    let mut seen = std::collections::BTreeSet::new();
    let repeated: Vec<_> = LIBRARY.names().filter(|name| !seen.insert(name.to_ascii_lowercase())).collect();
    assert_eq!(repeated, [""; 0]);
}

#[test]
fn forms_and_parameters_agree() {
    for function in LIBRARY.all() {
        let signature = LIBRARY.find(function.name()).unwrap();
        for (form, slots) in function.forms.iter().zip(&signature.forms) {
            assert_eq!(form.split_whitespace().count(), slots.len(), "{}: {form}", function.name());
        }
        for parameter in function.parameters {
            assert!(
                signature.forms.iter().flatten().any(|slot| std::ptr::eq(slot.parameter, parameter)),
                "{}: {} is in no form",
                function.name(),
                parameter.name()
            );
            for spelling in parameter.names {
                assert!(
                    std::ptr::eq(function.parameter(spelling).unwrap(), parameter),
                    "{}: {spelling} is taken",
                    function.name()
                );
            }
        }
    }
}
