//! The constants of C's, OpenGL's and the window libraries' headers.

use super::run::Operand;
use super::types::{Scalar, Type};
use crate::number::Num;

const BORLAND_S_COLOURS: [&str; 16] = [
    "BLACK",
    "BLUE",
    "GREEN",
    "CYAN",
    "RED",
    "MAGENTA",
    "BROWN",
    "LIGHTGRAY",
    "DARKGRAY",
    "LIGHTBLUE",
    "LIGHTGREEN",
    "LIGHTCYAN",
    "LIGHTRED",
    "LIGHTMAGENTA",
    "YELLOW",
    "WHITE",
];

/// Whether it is a constant that is known here by its name alone.
pub fn is_a_word(name: &str) -> bool {
    ["GL_", "GLU_", "GLUT_", "GLFW_", "GLEW_"].iter().any(|start| name.starts_with(start))
}

pub fn constant(name: &str, has_borland_s_graphics: bool) -> Option<Operand> {
    let real = |number: Num| Operand::of(number.into(), Scalar::Double);
    Some(match name {
        "true" | "GL_TRUE" | "GLFW_TRUE" => Operand::truth(true),
        "false" | "GL_FALSE" | "GLFW_FALSE" => Operand::truth(false),
        "NULL" | "nullptr" | "EXIT_SUCCESS" | "GLEW_OK" | "GL_NO_ERROR" | "GLFW_RELEASE" | "GLUT_DOWN" | "DETECT" => {
            Operand::int(0)
        }
        "EXIT_FAILURE" | "GLFW_PRESS" | "GLUT_UP" => Operand::int(1),
        "EOF" => Operand::int(-1),
        "INT_MAX" => Operand::int(i32::MAX),
        "INT_MIN" => Operand::int(i32::MIN),
        "GL_VIEWPORT_BIT" => Operand::int(0x800),
        "GL_TRANSFORM_BIT" => Operand::int(0x1000),
        "GL_ALL_ATTRIB_BITS" => Operand::int(0xF_FFFF),
        _ if name.starts_with("GL_") && name.ends_with("_BIT") => Operand::int(1),
        "M_PI" => real(Num::pi()),
        "M_PI_2" => real(Num::pi() / 2),
        "M_PI_4" => real(Num::pi() / 4),
        "M_SQRT2" => real(Num::from(2).sqrt()),
        "FLT_EPSILON" => real(Num::from(2).powi(-23)),
        "DBL_EPSILON" => real(Num::from(2).powi(-52)),
        "INFINITY" | "HUGE_VAL" => real(super::infinity::number(f64::INFINITY)),
        "FLT_MAX" => real(Num::approximately(f32::MAX.into())),
        _ if is_a_word(name) => Operand::of(name.into(), Type::Any),
        _ => {
            Operand::int(BORLAND_S_COLOURS.iter().position(|colour| has_borland_s_graphics && *colour == name)? as i32)
        }
    })
}
