//! A transform in floats, and what it leaves where it is.

use crate::eval::Value;
use crate::geometry::Matrix;
use crate::geometry::linear::{is_affine, is_orthonormal};
use crate::plot::scene::{Spot, spot, unit};
use nalgebra::{Matrix3, Matrix4, Quaternion, UnitQuaternion};

const SMALL: f64 = 1e-7;

/// Always a 4×4. One of the plane leaves z alone.
#[derive(Clone, Copy, PartialEq)]
pub struct Motion(pub Matrix4<f64>);

/// The points that a motion does not move.
pub enum Fixed {
    Point(Spot),
    Line { through: Spot, along: Spot },
    Plane { through: Spot, normal: Spot },
}

impl Motion {
    pub fn identity() -> Self {
        Self(Matrix4::identity())
    }

    /// A 3×3 is homogeneous unless it is `in_space`, or is a rotation that could not be.
    pub fn of_matrix(matrix: &Matrix, in_space: bool) -> Option<Self> {
        let places: &[usize] = match matrix.shape() {
            (2, 2) => &[0, 1],
            (3, 3) if in_space || (!is_affine(matrix) && is_orthonormal(matrix)) => &[0, 1, 2],
            (3, 3) => &[0, 1, 3],
            (4, 4) => &[0, 1, 2, 3],
            _ => return None,
        };
        let mut whole = Matrix4::identity();
        for (at, entry) in matrix.iter().enumerate() {
            whole[(places[at % places.len()], places[at / places.len()])] =
                entry.to_f64().filter(|entry| entry.is_finite())?;
        }
        Some(Self(whole))
    }

    pub fn of_value(value: &Value, in_space: bool) -> Option<Self> {
        match value {
            Value::Matrix(matrix, _) => Self::of_matrix(matrix, in_space),
            Value::Quaternion(own, _) => {
                let turn = UnitQuaternion::try_new(Quaternion::from_parts(own.w.to_f64()?, spot(&own.v)), SMALL)?;
                Some(Self(turn.to_homogeneous()))
            }
            Value::Record(record) => match (record.get("axis")?, record.get("angle")?) {
                (Value::Vector(axis, _), Value::Angle(angle)) => {
                    Some(Self::turn(spot(axis), angle.radians().to_f64()?))
                }
                _ => None,
            },
            _ => None,
        }
    }

    pub fn turn(axis: Spot, radians: f64) -> Self {
        Self(UnitQuaternion::from_scaled_axis(unit(axis) * radians).to_homogeneous())
    }

    pub fn after(self, earlier: Self) -> Self {
        Self(self.0 * earlier.0)
    }

    pub fn undone(self) -> Option<Self> {
        self.0.try_inverse().filter(|_| !self.flattens()).map(Self)
    }

    pub fn linear(self) -> Matrix3<f64> {
        self.0.fixed_view::<3, 3>(0, 0).into()
    }

    pub fn w_of(self, point: &Spot) -> f64 {
        (self.0 * point.push(1.0)).w
    }

    pub fn of(self, point: &Spot) -> Spot {
        (self.0 * point.push(1.0)).xyz() / self.w_of(point)
    }

    pub fn has_perspective(self) -> bool {
        self.0.fixed_view::<1, 3>(3, 0).norm() > 0.0
    }

    pub fn is_identity(self) -> bool {
        (self.0 - Matrix4::identity()).norm() < SMALL
    }

    pub fn flattens(self) -> bool {
        let sizes: f64 = self.0.fixed_columns::<3>(0).column_iter().map(|column| column.norm()).product();
        self.0.determinant().abs() <= 1e-12 * sizes * self.0.column(3).norm().min(1.0)
    }

    pub fn keeps_to_the_plane(self) -> bool {
        let z = Spot::z().push(0.0);
        (self.0.column(2) - z).norm() < SMALL && (self.0.row(2).transpose() - z).norm() < SMALL
    }

    /// Its axis and its angle, if it is a rotation and perhaps a shift.
    pub fn as_a_turn(self) -> Option<(Spot, f64)> {
        let linear = self.linear();
        (!self.has_perspective() && linear.is_orthogonal(SMALL) && linear.determinant() > 0.0).then_some(())?;
        let turn = UnitQuaternion::from_rotation_matrix(&nalgebra::Rotation3::from_matrix_unchecked(linear));
        let (axis, angle) = turn.axis_angle().filter(|found| found.1 > SMALL)?;
        // An axis is named by the way that it mostly points, so a clockwise turn in the plane is negative.
        let sign = axis[axis.iamax()].signum();
        Some((axis.into_inner() * sign, if angle > std::f64::consts::PI - SMALL { angle } else { angle * sign }))
    }

    pub fn fixed(self) -> Option<Fixed> {
        let (gap, shift) = (self.linear() - Matrix3::identity(), self.0.fixed_view::<3, 1>(0, 3).into_owned());
        let parts = gap.try_svd(true, true, 1e-15, 200).filter(|_| !self.has_perspective())?;
        let through = parts
            .solve(&-shift, SMALL)
            .ok()
            .filter(|found| (gap * found + shift).norm() < SMALL * (1.0 + shift.norm()))?;
        let direction = |at: usize| parts.v_t.map(|rows| rows.row(at).transpose());
        match parts.rank(SMALL) {
            3 => Some(Fixed::Point(through)),
            2 => Some(Fixed::Line { through, along: direction(2)? }),
            1 => Some(Fixed::Plane { through, normal: direction(0)? }),
            _ => None,
        }
    }

    /// For one that flattens space: its centre, whose w is 0 if it is parallel, and the plane that it lands on.
    pub fn centre_and_plane(self) -> Option<[nalgebra::Vector4<f64>; 2]> {
        let parts = self.0.try_svd(true, true, 1e-15, 200).filter(|parts| parts.rank(SMALL) == 3)?;
        Some([parts.v_t?.row(3).transpose(), parts.u?.column(3).into_owned()])
    }
}
