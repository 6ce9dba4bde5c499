//! The mathematics, on nalgebra's matrices of exact numbers. Each operation records its own working.

pub mod analysis;
pub mod apply;
pub mod clipping;
pub mod convention;
pub mod derive;
pub mod elimination;
pub mod equations;
pub mod fit;
pub mod linear;
pub mod products;
pub mod rotation;
pub mod spline;
pub mod transform;
pub mod triangles;
pub mod vectors;
pub mod viewing;

pub use convention::Convention;
pub use linear::{Axis, Matrix, Vector};
pub use rotation::quaternion::Quaternion;
