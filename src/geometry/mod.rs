//! The mathematics, on nalgebra's matrices of exact numbers. Each operation is written once, as its working.

pub mod analysis;
pub mod apply;
pub mod barycentric;
pub mod clipping;
pub mod colour;
pub mod convention;
pub mod course;
pub mod cubics;
pub mod curves;
pub mod derive;
pub mod determinant;
pub mod elimination;
pub mod equations;
pub mod fit;
pub mod inverse;
pub mod lighting;
pub mod measures;
pub mod meeting;
pub mod orthonormal;
pub mod patch;
pub mod pixels;
pub mod planes;
pub mod products;
pub mod rays;
pub mod rectangle;
pub mod rotation;
pub mod spline;
pub mod texture;
pub mod transform;
pub mod triangles;
pub mod vectors;
pub mod viewing;

pub use crate::number::Quaternion;
pub use crate::number::linear::{self, Axis, Matrix, Vector};
pub use convention::Convention;
