//! Rotations as matrices, axis and angle, quaternions and Euler angles, and between them.

pub mod axis_angle;
pub mod euler;
pub mod matrix;
pub mod quaternion;
pub mod slerp;
pub mod unit_quaternion;
