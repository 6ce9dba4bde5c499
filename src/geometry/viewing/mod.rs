//! From the world to the screen: cameras, projections, viewports and the path through them.

pub mod camera;
pub mod depth;
pub mod foley;
pub mod orthographic;
pub mod perspective;
pub mod pipeline;
pub mod planar;
pub mod viewport;
pub mod volume;
