//! Each kind of calculation's figure. A function with none of its own has its values drawn by what they are.

mod cameras;
mod cargo;
mod clipping;
pub mod code;
mod curves;
pub mod depth;
mod light;
mod motion;
mod pixels;
mod rays;
mod rotations;
mod shapes;
mod transforms;
mod triangles;
mod vectors;
pub mod viewing;
pub mod wireframe;

use super::calculation::{PRODUCT, SUM};
use super::figure::Figure;
use super::picture::Sketch;
use crate::error::{Error, Result};
use viewing::Registers;

pub fn draw<'a>(figure: &Figure, registers: &dyn Fn() -> Registers<'a>) -> Result<Sketch> {
    let of_its_own = match figure.of.function {
        "camera" | "lookat" | "glm::lookAt" => cameras::camera(figure),
        "npar" | "nper" => cameras::foley(figure),
        "pipeline" | "unproject" | "eyeray" => viewing::pipeline(figure)?,
        "depth" | "eyedepth" => Some(depth::of_a_call(figure)?),
        "viewport" | "window2viewport" | "wtv" => viewing::window(figure),
        "vanishing" => viewing::vanishing(figure),
        "euler" | "toeuler" => rotations::euler(figure),
        "slerp" | "nlerp" => Some(rotations::arc(figure)?),
        "between" | "arcball" => rotations::between(figure),
        "dot" | "angle" | "cross" | "proj" => vectors::pair(figure),
        "norm" | "normalize" => vectors::one(figure),
        "lerp" => vectors::lerp(figure),
        "distance" => vectors::distance(figure),
        SUM => vectors::sum(figure),
        "barycentric" => triangles::weights(figure),
        "area" | "normal" | "facing" | "plane" => triangles::face(figure),
        "strip" | "fan" => triangles::numbered(figure),
        "hit" => rays::hit(figure),
        "mirror" | "refract" => light::bent(figure),
        "phong" | "blinn" => light::lit(figure),
        "over" | "hsv" | "hsl" | "cmy" | "cmyk" | "rgb" => light::colours(figure),
        "clipline" | "clippoly" | "outcode" => clipping::clipped(figure),
        "bresenham" | "dda" | "midcircle" | "midellipse" => pixels::on_their_grid(figure),
        "texel" => pixels::texel(figure),
        "bilinear" => pixels::bilinear(figure),
        "bezier" | "catmullrom" | "hermite" | "bspline" | "subdivide" | "tangent" | "tobezier" | "continuity" => {
            Some(curves::curve(figure)?)
        }
        "patch" => curves::patch(figure),
        _ => None,
    };
    let acts_on_something = matches!(figure.of.function, "apply" | "project" | PRODUCT);
    let found = match of_its_own {
        Some(sketch) => Some(sketch),
        // A basis matrix moves nothing.
        None if figure.of.function == "basis" => None,
        None if let Some(sketch) = viewing::projection(figure, registers)? => Some(sketch),
        None if let Some(sketch) = transforms::steps(figure, acts_on_something)? => Some(sketch),
        None => shapes::by_what_they_are(figure),
    };
    found.ok_or_else(|| {
        Error::new("this has no figure, since it is not about places, directions or colours")
            .help("`help plot` lists what can be drawn")
    })
}
