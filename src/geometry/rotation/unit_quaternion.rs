//! Quaternions as rotations: making them, turning points with them, and converting them.

use crate::error::Result;
use crate::geometry::linear::{self, is_zero, largest, matrix, over, rough_size, times, unit, vector};
use crate::geometry::{Axis, Matrix, Quaternion, Vector};
use crate::number::{Angle, Num};
use crate::working::{Formulas, Step, Work, say};

/// The unit axis of a rotation, with a note if it was not one already.
pub fn unit_axis(axis: &Vector, work: &mut Work) -> Result<Vector> {
    let direction = unit(axis, "the axis").map_err(|error| error.blaming("axis"))?;
    if direction != *axis {
        work.assume(|| say!("the axis has length {}, so it was normalised", linear::length(axis)));
    }
    work.keep("axis", &direction);
    work.keep("v", &direction);
    Ok(direction)
}

/// For a unit axis.
pub fn from_axis_angle(axis: &Vector, angle: &Angle, work: &mut Work) -> Quaternion {
    let half = angle.half();
    let (cos, sin) = half.cos_sin();
    let q = Quaternion { w: cos, v: times(axis, &sin) };
    work.keep("half", &half);
    work.step(|| {
        let table = Formulas::new("part").given("θ", angle).given("axis", axis).row("w", "cos(θ/2)", &q.w).row(
            "s",
            "sin(θ/2)",
            &sin,
        );
        Step::new("Quaternion of a rotation: q = (cos(θ/2), sin(θ/2)·axis)").table(table.row(
            "(x, y, z)",
            "s·axis",
            &q.v,
        ))
    });
    q
}

/// The 3×3 matrix of the rotation.
pub fn to_matrix(q: &Quaternion, work: &mut Work) -> Result<Matrix> {
    // Dividing by |q|² normalises without a square root.
    let s = q.rotation_norm_squared("q", work)?.recip() * 2;
    let (w, x, y, z) = (&q.w, &q.v[0], &q.v[1], &q.v[2]);
    let diagonal = |a: &Num, b: &Num| -(a * a + b * b) * &s + 1;
    let result = matrix![
        diagonal(y, z), (x * y - w * z) * &s, (x * z + w * y) * &s;
        (x * y + w * z) * &s, diagonal(x, z), (y * z - w * x) * &s;
        (x * z - w * y) * &s, (y * z + w * x) * &s, diagonal(x, y)
    ];
    work.step(|| {
        let is_unit = s == 2.into();
        let formulas = [
            "1 - 2(y²+z²)",
            "2(x·y-w·z)",
            "2(x·z+w·y)",
            "2(x·y+w·z)",
            "1 - 2(x²+z²)",
            "2(y·z-w·x)",
            "2(x·z-w·y)",
            "2(y·z+w·x)",
            "1 - 2(x²+y²)",
        ];
        let given = Formulas::new("entry").given_all(&["w", "x", "y", "z"], [w, x, y, z]);
        let given = if is_unit { given } else { given.row("s", "2/(w²+x²+y²+z²)", &s) };
        let table = formulas.iter().enumerate().fold(given, |table, (at, formula)| {
            table.row(
                &format!("({},{})", at / 3 + 1, at % 3 + 1),
                if is_unit { formula.to_string() } else { formula.replace("2(", "s·(") },
                &result[(at / 3, at % 3)],
            )
        });
        Step::new("The matrix of a quaternion (w, x, y, z)").table(table)
    });
    Ok(result)
}

pub const ENTRY_NAMES: [&str; 9] = ["R₁₁", "R₂₁", "R₃₁", "R₁₂", "R₂₂", "R₃₂", "R₁₃", "R₂₃", "R₃₃"];

/// The quaternion with w ≥ 0 of a 3×3 rotation.
pub fn from_matrix(r: &Matrix, work: &mut Work) -> Result<Quaternion> {
    const FORMULAS: [[&str; 4]; 4] = [
        ["1+R₁₁+R₂₂+R₃₃", "R₃₂-R₂₃", "R₁₃-R₃₁", "R₂₁-R₁₂"],
        ["R₃₂-R₂₃", "1+R₁₁-R₂₂-R₃₃", "R₁₂+R₂₁", "R₁₃+R₃₁"],
        ["R₁₃-R₃₁", "R₁₂+R₂₁", "1-R₁₁+R₂₂-R₃₃", "R₂₃+R₃₂"],
        ["R₂₁-R₁₂", "R₁₃+R₃₁", "R₂₃+R₃₂", "1-R₁₁-R₂₂+R₃₃"],
    ];
    const PARTS: [&str; 4] = ["w", "x", "y", "z"];
    let (trace, skew) = (r.trace(), skew_part(r));
    // Entry (a, b) is 4·q[a]·q[b].
    let products = Matrix::from_fn(4, 4, |a, b| match (a.min(b), a.max(b)) {
        (0, 0) => &trace + 1,
        (0, b) => &skew[b - 1] * 2,
        (a, b) if a == b => &r[(a - 1, a - 1)] * 2 - &trace + 1,
        (a, b) => &r[(a - 1, b - 1)] + &r[(b - 1, a - 1)],
    });
    // Courses start from w. Near a half turn that divides by almost nothing.
    let w_is_safe = !products[0].is_zero() && (products[0].is_exact() || rough_size(&products[0]) > 0.01);
    let lead = if w_is_safe { 0 } else { largest(products.diagonal().iter().cloned()) };
    let parts = over(&linear::column(&products, lead), &(products[(lead, lead)].sqrt() * 2));
    work.step(|| {
        let given = Formulas::new("part").given_all(&ENTRY_NAMES, r).row(
            PARTS[lead],
            format!("√({})/2", FORMULAS[lead][lead]),
            &parts[lead],
        );
        let table = (0..4).filter(|&part| part != lead).fold(given, |table, part| {
            table.row(PARTS[part], format!("({})/(4{})", FORMULAS[lead][part], PARTS[lead]), &parts[part])
        });
        let reason = if lead == 0 {
            "from the trace".into()
        } else {
            format!("from {}, as w is 0 or nearly at a half turn", PARTS[lead])
        };
        Step::new(format!("Quaternion of a rotation matrix, starting {reason}")).table(table)
    });
    let q = Quaternion::from_parts(&parts);
    if q.w.is_zero() {
        work.note(|| "this is a half turn, so w = 0 and the negative is as good an answer");
    }
    if !q.w.is_known_negative() {
        return Ok(q);
    }
    work.note(|| "negated so that w ≥ 0; q and -q are the same rotation");
    Ok(q.negated())
}

/// The vector of (R - Rᵀ)/2, which is sin θ times the axis.
pub fn skew_part(r: &Matrix) -> Vector {
    let half_gap = |row: usize, column: usize| (&r[(row, column)] - &r[(column, row)]) / 2;
    vector![half_gap(2, 1), half_gap(0, 2), half_gap(1, 0)]
}

/// The sandwich q·p·q⁻¹, in two products.
pub fn rotate_point(q: &Quaternion, point: &Vector, work: &mut Work) -> Result<Vector> {
    q.rotation_norm_squared("q", work)?;
    let back = q.inverse(&mut Work::unseen())?;
    work.step(|| {
        Step::new("Rotate by a quaternion: p′ = q·p·q⁻¹, with p as the pure quaternion (0, p)")
            .line(say!("q = {}", q))
            .line(say!("q⁻¹ = {}", back))
    });
    let first = q.explained_product(&Quaternion::pure(point.clone()), "First q·p", work);
    work.keep("qp", &first);
    work.keep("inverse", &back);
    Ok(first.explained_product(&back, "Then (q·p)·q⁻¹", work).v)
}

fn unit_pair(u: &Vector, v: &Vector, work: &mut Work) -> Result<(Vector, Vector)> {
    let pair = (unit(u, "u").map_err(|error| error.blaming("u"))?, unit(v, "v").map_err(|error| error.blaming("v"))?);
    if pair.0 != *u || pair.1 != *v {
        work.note(|| "u and v were normalised: only their directions count");
    }
    Ok(pair)
}

/// The smallest rotation that takes the direction of u to that of v.
pub fn between(u: &Vector, v: &Vector, work: &mut Work) -> Result<Quaternion> {
    let (u, v) = unit_pair(u, v, work)?;
    let halfway = &u + &v;
    if is_zero(&halfway) {
        let least = Axis::ALL
            .into_iter()
            .min_by(|a, b| rough_size(&u[a.index()]).total_cmp(&rough_size(&u[b.index()])))
            .unwrap_or(Axis::X);
        let axis = unit(&u.cross(&least.unit()), "the axis")?;
        work.note(|| "u and v are opposite, so a half turn about any perpendicular axis would do; one was chosen");
        work.step(|| {
            Step::new("Opposite vectors: u×v is zero, so take any axis at right angles to u").line(say!(
                "u×{} normalised is {}, and a half turn has w = 0.",
                least.unit(),
                axis
            ))
        });
        return Ok(Quaternion::pure(axis));
    }
    let w = linear::length(&halfway) / 2;
    let q = Quaternion { v: over(&u.cross(&v), &(&w * 2)), w };
    work.step(|| {
        let table = Formulas::new("part").given("u", &u).given("v", &v).row("cos θ", "u·v", u.dot(&v)).row(
            "w",
            "√((1+cos θ)/2)",
            &q.w,
        );
        Step::new("The rotation from u to v: by their angle θ, about u×v").table(table.row(
            "(x, y, z)",
            "u×v/(2w)",
            &q.v,
        ))
    });
    Ok(q)
}

/// Twice the rotation from u to v.
pub fn arcball(u: &Vector, v: &Vector, work: &mut Work) -> Result<Quaternion> {
    let (u, v) = unit_pair(u, v, work)?;
    let q = Quaternion { w: u.dot(&v), v: u.cross(&v) };
    if is_zero(&(&u + &v)) {
        work.note(
            || "u and v are opposite: twice a half turn about any perpendicular is a full turn, which moves nothing",
        );
    }
    work.step(|| {
        let table =
            Formulas::new("part").given("u", &u).given("v", &v).row("w", "u·v", &q.w).row("(x, y, z)", "u×v", &q.v);
        Step::new("Arcball: (cos θ, sin θ·axis) turns by 2θ, twice the angle from u to v").table(table)
    });
    Ok(q)
}
