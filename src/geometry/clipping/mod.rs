//! Clipping points, lines and polygons against a convex volume.

pub mod line;
pub mod polygon;
pub mod volume;
