//! Other books' names for parameters. They serve every function, and only where it has no such name of its own.

use super::library::Function;
use super::parameter::Parameter;

/// What is typed, in lower case and with no underscores, and the parameters that it may mean, the likeliest first.
const SYNONYMS: &[(&str, &str)] = &[
    ("vl xviewmin xvmin umin", "l"),
    ("vr xviewmax xvmax umax", "r"),
    ("vb yviewmin yvmin vmin", "b"),
    ("vt yviewmax yvmax vmax", "t"),
    ("zviewmin zvmin", "zmin"),
    ("zviewmax zvmax", "zmax"),
    ("xwmin left", "xmin"),
    ("xwmax right", "xmax"),
    ("ywmin bottom", "ymin"),
    ("ywmax top", "ymax"),
    ("a ratio aspectratio", "aspect"),
    ("alpha angle fieldofview", "fovy"),
    ("vfov", "fovy"),
    ("hfov", "fovx"),
    ("pivot around center centre origin point through", "about"),
    ("centre at origin c", "center"),
    ("radius", "r"),
    ("from start", "a p0 p min"),
    ("to end", "b p1 q max"),
    ("p1", "a"),
    ("p2", "b"),
    ("at u", "t"),
    ("position pos camera", "eye"),
    ("point", "p"),
    ("on to plane", "onto"),
    ("about around", "axis"),
    ("ns p power", "shininess"),
    ("lightpos", "light"),
    ("ld", "Id"),
    ("ls", "Is"),
    ("la", "Ia"),
];

/// Parameters that are younger than their functions, which a call with no arguments must not take from a variable.
const ONLY_WHEN_TYPED: &[(&str, &str)] = &[
    ("rotx roty rotz shear", "about"),
    ("phong blinn", "Id Is falloff"),
    ("bspline basis", "degree"),
    ("inverse", "orthonormal"),
    ("normal", "a triangle"),
    ("rgb", "l hsl cmy"),
    ("wtv", "umin"),
];

fn has(list: &str, word: &str) -> bool {
    list.split(' ').any(|listed| listed == word)
}

impl Function {
    /// The parameter that a typed name means.
    pub fn parameter_meant_by(&self, typed: &str) -> Option<&'static Parameter> {
        self.parameter(typed).or_else(|| {
            let typed = typed.to_lowercase().replace('_', "");
            let meant = SYNONYMS.iter().filter(|row| has(row.0, &typed)).flat_map(|row| row.1.split(' '));
            meant.filter_map(|name| self.parameters.iter().find(|parameter| parameter.names.contains(&name))).next()
        })
    }

    pub fn takes_from_a_variable(&self, parameter: &Parameter) -> bool {
        !ONLY_WHEN_TYPED.iter().any(|row| has(row.0, self.name()) && has(row.1, parameter.name()))
    }
}
