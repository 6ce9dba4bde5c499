//! The modelling transforms.

use super::elimination::{determinant, inverse};
use super::linear::{affine, embedded, identity, is_zero, linear_part, matrix, stacked, times};
use super::products::named_product;
use super::{Axis, Matrix, Vector};
use crate::error::{Result, refuse};
use crate::number::{Angle, Num};
use crate::working::{Formulas, Step, Table, Work, cells, say};

pub fn translation(shift: &Vector) -> Matrix {
    affine(&identity(shift.len()), shift)
}

pub fn scaling(factors: &Vector) -> Matrix {
    embedded(&Matrix::from_diagonal(factors))
}

/// The 3×3 turn about an axis with this cosine and sine.
pub fn turn_about(axis: Axis, (cos, sin): &(Num, Num)) -> Matrix {
    let (from, to) = (axis.next().index(), axis.next().next().index());
    let mut turn = identity(3);
    turn[(from, from)] = cos.clone();
    turn[(to, to)] = cos.clone();
    turn[(to, from)] = sin.clone();
    turn[(from, to)] = -sin;
    turn
}

pub fn axis_rotation(axis: Axis, angle: &Angle) -> Matrix {
    embedded(&turn_about(axis, &angle.cos_sin()))
}

fn entries(names: &[&str], values: &Vector, column: impl Fn(usize) -> usize) -> Table {
    let rows = values
        .iter()
        .zip(names)
        .enumerate()
        .map(|(row, (value, name))| cells![format!("({},{})", row + 1, column(row) + 1), name, value]);
    Table::new(&["entry", "formula", "value"]).rows(rows)
}

pub fn translate(shift: &Vector, work: &mut Work) -> Matrix {
    work.step(|| {
        Step::new(format!("Translation in {}D: the shift goes in the last column", shift.len())).table(entries(
            &["tx", "ty", "tz"],
            shift,
            |_| shift.len(),
        ))
    });
    translation(shift)
}

pub fn scale(factors: &Vector, work: &mut Work) -> Matrix {
    if factors.iter().any(Num::is_zero) {
        work.note(|| "a factor of 0 flattens space, so this matrix is singular");
    }
    work.step(|| {
        Step::new(format!("Scale in {}D: the factors go on the diagonal", factors.len())).table(entries(
            &["sx", "sy", "sz"],
            factors,
            |row| row,
        ))
    });
    scaling(factors)
}

pub fn cos_sin_table(angle: &Angle, (cos, sin): &(Num, Num)) -> Formulas {
    Formulas::new("quantity").given("θ", angle).row("c", "cos(θ)", cos).row("s", "sin(θ)", sin)
}

pub fn rotate_2d(angle: &Angle, work: &mut Work) -> Matrix {
    let direction = angle.cos_sin();
    work.step(|| {
        Step::new("Rotation in 2D, counter-clockwise: [c -s 0; s c 0; 0 0 1]").table(cos_sin_table(angle, &direction))
    });
    turn_about(Axis::Z, &direction)
}

pub fn rotate_about_axis(axis: Axis, angle: &Angle, work: &mut Work) -> Matrix {
    work.step(|| {
        let pattern = ["[1 0 0; 0 c -s; 0 s c]", "[c 0 s; 0 1 0; -s 0 c]", "[c -s 0; s c 0; 0 0 1]"][axis.index()];
        let (from, to) = (axis.next().letter(), axis.next().next().letter());
        Step::new(format!("Rotation about {}, turning {from} towards {to}: {pattern}", axis.letter()))
            .table(cos_sin_table(angle, &angle.cos_sin()))
    });
    axis_rotation(axis, angle)
}

/// The same transform with `centre` as its fixed point.
pub fn about(name: &str, transform: &Matrix, centre: &Vector, work: &mut Work) -> Result<Matrix> {
    if centre.len() + 1 != transform.nrows() {
        let dimension = transform.nrows() - 1;
        refuse!("about": format!("the transform is {dimension}D but its fixed point is a {}-vector", centre.len()), format!("give the point {dimension} coordinates; a 3D rotation also needs an axis"));
    }
    let (there, back) = (translation(&-centre), translation(centre));
    let title = say!("Move p = {} to the origin and back", centre);
    Ok(named_product(
        &if work.wants_steps() { title.to_string() } else { String::new() },
        &[("T(p)", &back), (name, transform), ("T(-p)", &there)],
        work,
    ))
}

/// `amount` times the `by` coordinate is added to the `of` coordinate.
pub struct Shear {
    pub of: Axis,
    pub by: Axis,
    pub amount: Num,
}

pub fn shear(dimension: usize, parts: &[Shear], work: &mut Work) -> Matrix {
    work.step(|| {
        let row = |Shear { of, by, amount }: &Shear| {
            cells![
                format!("({},{})", of.index() + 1, by.index() + 1),
                format!("{} gains this multiple of {}", of.letter(), by.letter()),
                amount
            ]
        };
        Step::new(format!("Shear in {dimension}D"))
            .table(Table::new(&["entry", "meaning", "value"]).rows(parts.iter().map(row)))
    });
    let mut result = identity(dimension + 1);
    parts.iter().for_each(|part| result[(part.of.index(), part.by.index())] = part.amount.clone());
    result
}

pub fn reflect(normal: &Vector, work: &mut Work) -> Result<Matrix> {
    if is_zero(normal) {
        refuse!("normal": "the normal is the zero vector, so it names no mirror", "give the direction at right angles to the mirror, such as normal=(0,1,0)");
    }
    let (square, outer) = (normal.dot(normal), normal * normal.transpose());
    let mirror = if normal.len() == 2 { "line" } else { "plane" };
    work.step(|| {
        Step::new(format!("Reflection in a {mirror} through the origin: F = I - 2·n·nᵀ/(n·n)")).line(say!(
            "n·n = {},  n·nᵀ = {}",
            square,
            outer
        ))
    });
    Ok(embedded(&(identity(normal.len()) - outer * (square.recip() * 2))))
}

pub fn frame(origin: &Vector, axes: &[&Vector], work: &mut Work) -> Result<Matrix> {
    if axes.len() != origin.len() || axes.iter().any(|axis| axis.len() != origin.len()) {
        refuse!(
            "a 2D frame needs x= and y= as 2-vectors, and a 3D frame x=, y= and z= as 3-vectors",
            "try `frame origin=(1,1) x=(2,0) y=(0,1)`"
        );
    }
    let basis = stacked(axes).transpose();
    if determinant(&basis, &mut Work::unseen()).is_zero() {
        refuse!(
            "the axes are linearly dependent (parallel, or in one plane), so the frame is singular",
            "give axes that point in independent directions"
        );
    }
    work.step(|| {
        let rows = axes
            .iter()
            .zip(["x axis", "y axis", "z axis"])
            .enumerate()
            .map(|(index, (axis, name))| cells![index + 1, name, axis, "0"]);
        Step::new("Frame to world: the axes and the origin are the columns")
            .table(Table::new(&["column", "holds", "in the world", "w"]).rows(rows).row(cells![
                axes.len() + 1,
                "origin",
                origin,
                "1"
            ]))
            .line("Its inverse takes world coordinates into the frame.")
    });
    Ok(affine(&basis, origin))
}

/// The transform `m`, done in the frame `a`.
pub fn with_respect_to(m: &Matrix, a: &Matrix, work: &mut Work) -> Result<Matrix> {
    if m.shape() != a.shape() {
        refuse!(
            format!("M is {} but the frame A is {}", super::linear::shape(m), super::linear::shape(a)),
            "make both 2D (3×3) or both 3D (4×4)"
        );
    }
    let back = inverse(a, &mut Work::unseen()).map_err(|error| error.blaming("A"))?;
    Ok(named_product("Into the frame, transform, and back", &[("A", a), ("M", m), ("A⁻¹", &back)], work))
}

pub fn normal_matrix(linear: &Matrix, work: &mut Work) -> Result<Matrix> {
    let back = inverse(linear, &mut Work::unseen())?;
    work.keep("A", linear);
    work.keep("inverse", &back);
    work.step(|| {
        Step::new("Normal matrix: (A⁻¹)ᵀ, for the linear part A")
            .line("Tangents go by A, so normals must go by (A⁻¹)ᵀ to stay at right angles to them.")
            .line(say!("A = {},  A⁻¹ = {}", linear, back))
    });
    Ok(back.transpose())
}

/// The part of a transform that acts on directions with `dimension` entries.
pub fn acting_on(transform: &Matrix, dimension: usize) -> Matrix {
    if transform.nrows() > dimension { linear_part(transform) } else { transform.clone() }
}

/// The 3×3 that maps one rectangle onto another.
pub fn window_to_viewport(from: &Rectangle, to: &Rectangle, work: &mut Work) -> Matrix {
    let factors = to.size().component_div(&from.size());
    work.step(|| {
        let given =
            Formulas::new("factor").given_all(&["xmin", "ymin"], &from.min).given_all(&["xmax", "ymax"], &from.max);
        let given = given.given_all(&["umin", "vmin"], &to.min).given_all(&["umax", "vmax"], &to.max);
        Step::new("Window (x, y) to viewport (u, v)").table(
            given.row("sx", "(umax-umin)/(xmax-xmin)", &factors[0]).row("sy", "(vmax-vmin)/(ymax-ymin)", &factors[1]),
        )
    });
    if factors[0] != factors[1] && factors[0] != -&factors[1] {
        work.note(|| "the two rectangles have different aspect ratios, so shapes are stretched");
    }
    let factors = [
        ("T(umin,vmin)", &translation(&to.min)),
        ("S", &scaling(&factors)),
        ("T(-xmin,-ymin)", &translation(&-&from.min)),
    ];
    named_product("The product", &factors, work)
}

/// Two opposite corners of a rectangle or a box, with no side of zero length.
#[derive(Clone, Debug)]
pub struct Rectangle {
    pub min: Vector,
    pub max: Vector,
}

impl Rectangle {
    pub fn new(min: Vector, max: Vector) -> Result<Self> {
        if let Some(flat) = (0..min.len()).find(|&axis| min[axis] == max[axis]) {
            let side = ["width", "height", "depth"][flat];
            refuse!(
                format!("the window is degenerate: it has zero {side}"),
                "give two opposite corners, as in [(xmin,ymin),(xmax,ymax)]"
            );
        }
        Ok(Self { min, max })
    }

    /// For a region, where swapped corners would leave nothing inside.
    pub fn ordered(self) -> Result<Self> {
        if self.size().iter().any(Num::is_known_negative) {
            refuse!(
                "the window's corners are the wrong way round: a minimum is above its maximum",
                "give the lower left corner first, as in [(xmin,ymin),(xmax,ymax)]"
            );
        }
        Ok(self)
    }

    pub fn size(&self) -> Vector {
        &self.max - &self.min
    }

    pub fn centre(&self) -> Vector {
        times(&(&self.min + &self.max), &Num::ratio(1, 2))
    }
}

pub fn flatten() -> Matrix {
    matrix![1, 0, 0, 0; 0, 1, 0, 0; 0, 0, 0, 0; 0, 0, 0, 1]
}
