//! The table of functions. Help, completion, argument errors and the reference page all come from it.

mod algebra;
mod apply;
mod basics;
mod cameras;
mod clipping;
mod colours;
mod curves;
mod derive;
mod exercises;
mod glm;
mod interpolation;
mod letters;
mod limits;
mod measures;
mod opengl;
mod pipeline;
mod pixels;
mod planar;
mod projections;
mod rays;
mod rotations;
mod scalars;
mod shading;
mod textures;
mod transforms;
mod whole_curves;

pub use clipping::{Region, clip_volume};
pub use interpolation::{Ends, ends};
pub use pipeline::from_registers;
use projections::planes;

use crate::eval::library::{ANY_NAME, Function, Library, Topic};

/// Each topic's name in `help`, and its title.
pub const TOPICS: [(&str, &str, Topic); 12] = [
    ("algebra", "Algebra", Topic::Algebra),
    ("transforms", "Transforms", Topic::Transforms),
    ("viewing", "Viewing", Topic::Viewing),
    ("clipping", "Clipping and triangles", Topic::Clipping),
    ("rotations", "Rotations and interpolation", Topic::Rotations),
    ("curves", "Curves", Topic::Curves),
    ("rays", "Lines, planes and rays", Topic::Rays),
    ("shading", "Lighting, textures and colour", Topic::Shading),
    ("pixels", "Pixels", Topic::Pixels),
    ("opengl", "OpenGL and glm", Topic::OpenGl),
    ("letters", "Letters", Topic::Letters),
    ("exercises", "Writing exercises", Topic::Exercises),
];

const TABLES: &[&[Function]] = &[
    scalars::FUNCTIONS,
    apply::FUNCTIONS,
    algebra::FUNCTIONS,
    transforms::FUNCTIONS,
    cameras::FUNCTIONS,
    projections::FUNCTIONS,
    pipeline::FUNCTIONS,
    planar::FUNCTIONS,
    clipping::FUNCTIONS,
    rotations::FUNCTIONS,
    interpolation::FUNCTIONS,
    opengl::FUNCTIONS,
    glm::FUNCTIONS,
    letters::FUNCTIONS,
    exercises::FUNCTIONS,
];

/// Scripts that are older than these functions may have variables of their names.
const YIELDING: &[&[Function]] = &[
    scalars::RECIPROCALS,
    basics::FUNCTIONS,
    measures::FUNCTIONS,
    curves::FUNCTIONS,
    whole_curves::FUNCTIONS,
    rays::FUNCTIONS,
    shading::FUNCTIONS,
    textures::FUNCTIONS,
    colours::FUNCTIONS,
    pixels::FUNCTIONS,
    limits::FUNCTIONS,
];

pub static LIBRARY: Library = Library::new(TABLES, YIELDING, &[scalars::FUNCTIONS, scalars::RECIPROCALS]);

#[cfg(test)]
mod tests;
