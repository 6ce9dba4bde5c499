//! glm's functions, and GLSL's constructors. Angles are in radians.

use super::Function;
use super::opengl::{self, BOUNDS, FIELD, angle_in, gl};
use super::transforms::{WAYS_WITH_A_LONG_AXIS, about_a_long_axis};
use crate::error::{Result, refuse};
use crate::eval::Mistake;
use crate::eval::call::Call;
use crate::eval::parameter::{ANY, DIRECTION3, Kind, POINT3, Parameter, parameters};
use crate::eval::role::MatrixRole;
use crate::eval::slip::Slip;
use crate::eval::sorts::Use;
use crate::eval::value::Value;
use crate::geometry::linear::{composed, embedded, head, identity};
use crate::geometry::rotation::axis_angle::{Derivation, rotation};
use crate::geometry::rotation::unit_quaternion::of_rotation;
use crate::geometry::viewing::camera::{Aim, camera};
use crate::geometry::viewing::perspective::Opening;
use crate::geometry::{Convention, Matrix, Vector, transform};
use crate::number::{AngleUnit, Num};
use crate::working::{Meaning, Nature, Term};

const SO_FAR: Meaning = Meaning::new(Nature::Matrix, "M", "the matrix that the call multiplies onto");
const PRODUCT: Meaning = Meaning::new(Nature::Matrix, "product", "the matrix after the call").as_the_result();

const ONTO: (&[&str], &[Parameter]) = (
    &["[M] v"],
    parameters!["M": Kind::Matrix4, "the matrix so far"; "v": Kind::Vector(Use::Amounts, 3, 3), "the amount along each axis"],
);
const PARTS: (&[&str], &[Parameter]) = (&["part..."], parameters!["part": ANY, "numbers and vectors, in order"]);

pub const FUNCTIONS: &[Function] = &[
    gl(
        &["glm::perspective"],
        (&["fovy aspect n f"], FIELD),
        "OpenGL's perspective matrix, with fovy in radians.",
        "glm::perspective(glm::radians(90.0f), 1.0f, 1.0f, 4.0f)",
        |call| Ok(Value::projection(opengl::field_of_view(call, AngleUnit::Radians)?, false)),
    ).with_slips(super::projections::OPENING),
    gl(
        &["glm::frustum"],
        (&["l r b t n f"], BOUNDS),
        "OpenGL's perspective matrix from its edges.",
        "glm::frustum(-1.0f, 1.0f, -1.0f, 1.0f, 1.0f, 4.0f)",
        |call| Ok(Value::projection(opengl::perspective(call, Opening::Edges(opengl::edges(&call.args)?))?, false)),
    ),
    gl(
        &["glm::ortho"],
        (&["l r b t n f", "l r b t"], BOUNDS),
        "OpenGL's orthographic matrix.",
        "glm::ortho(0.0f, 8.0f, 0.0f, 6.0f, 1.0f, 5.0f)",
        |call| Ok(Value::projection(opengl::ortho(&call.args, call.work)?, false)),
    ),
    gl(
        &["glm::lookAt"],
        (
            &["eye at up"],
            parameters!["eye": POINT3, "where the camera is"; "at" "center": POINT3, "the point it looks at"; "up": DIRECTION3, "roughly up"],
        ),
        "OpenGL's view matrix.",
        "glm::lookAt(glm::vec3(0,0,3), glm::vec3(0), glm::vec3(0,1,0))",
        |call| {
            Ok(camera(
                &Convention::default(),
                call.args.get("eye")?,
                &Aim::At(call.args.get::<Vector>("at")?.clone()),
                call.args.get("up")?,
                call.work,
            )?
            .into())
        },
    ).with_slips(super::cameras::SLIPS),
    gl(
        &["glm::translate"],
        ONTO,
        "M times a translation.",
        "glm::translate(glm::mat4(1.0f), glm::vec3(1, 2, 3))",
        |call| {
            let matrix = transform::translate(call.args.get("v")?, call.work);
            Ok(onto(call, matrix))
        },
    ).with_slips(&[ON_THE_LEFT]),
    gl(&["glm::scale"], ONTO, "M times a scale.", "glm::scale(glm::mat4(1.0f), glm::vec3(2.0f))", |call| {
        let matrix = transform::scale(call.args.get("v")?, call.work);
        Ok(onto(call, matrix))
    }).with_slips(&[ON_THE_LEFT]),
    gl(
        &["glm::rotate"],
        (
            &["[M] angle axis"],
            parameters!["M": Kind::Matrix4, "the matrix so far"; "angle": ANY, "in radians"; "axis": DIRECTION3, "the axis"],
        ),
        "M times a rotation in radians.",
        "glm::rotate(glm::mat4(1.0f), glm::radians(90.0f), glm::vec3(0, 0, 1))",
        |call| {
            let matrix = rotation(
                &angle_in(call, "angle", AngleUnit::Radians)?,
                call.args.get("axis")?,
                Derivation::Rodrigues,
                call.work,
            )?;
            Ok(onto(call, matrix))
        },
    ).with_slips(&[ON_THE_LEFT, AS_DEGREES, AXIS_AS_GIVEN]),
    gl(
        &["glm::angleAxis"],
        (&["angle axis"], parameters!["angle": ANY, "in radians"; "axis": DIRECTION3, "the axis"]),
        "The quaternion of a rotation in radians.",
        "glm::angleAxis(glm::radians(90.0f), glm::vec3(0, 1, 0))",
        |call| {
            let angle = angle_in(call, "angle", AngleUnit::Radians)?;
            Ok(Value::rotation(of_rotation(call.args.get("axis")?, &angle, call.work)?))
        },
    ).with_slips(super::rotations::OF_A_ROTATION),
    gl(&["vec2", "glm::vec2"], PARTS, "A 2-vector.", "vec2(1.0, 2.0)", |call| vector(call, 2)),
    gl(&["vec3", "glm::vec3"], PARTS, "A 3-vector; one number fills all of it.", "vec3(1.0, -2.0, 3.5)", |call| {
        vector(call, 3)
    }),
    gl(&["vec4", "glm::vec4"], PARTS, "A 4-vector.", "vec4(vec3(1, 2, 3), 1.0)", |call| vector(call, 4)),
    gl(&["mat2", "mat2x2", "glm::mat2"], PARTS, "A 2×2 matrix, column by column.", "mat2(1, 2, 3, 4)", |call| {
        matrix(call, 2)
    }),
    gl(
        &["mat3", "mat3x3", "glm::mat3"],
        PARTS,
        "A 3×3 matrix, column by column, or the corner of a larger one.",
        "mat3(rotz(90))",
        |call| matrix(call, 3),
    ),
    gl(
        &["mat4", "mat4x4", "glm::mat4"],
        PARTS,
        "A 4×4 matrix, column by column; one number fills the diagonal.",
        "mat4((1,0,0,0), (0,1,0,0), (0,0,1,0), (4,5,6,1))",
        |call| matrix(call, 4),
    ),
];

const ON_THE_LEFT: Slip = Slip::in_result(Mistake::Order, |call, result, _| {
    let so_far = call.args.optional::<Matrix>("M")?.clone();
    call.args.remove("M");
    Some(result.with_quantity(composed(call.run().ok()?.as_matrix()?, &so_far).into()))
})
.saying("You used the world's axes. glm multiplies on the right, so the new transform acts first, along the object's own axes.");

const AS_DEGREES: Slip = Slip::in_arguments(Mistake::AngleUnit, |call, _| {
    call.args.change("angle", |size: &Num| crate::number::Angle::from_degrees(size.clone()))
});

const AXIS_AS_GIVEN: Slip = Slip::in_result(Mistake::NotNormalized, |call, _, way| {
    let angle = angle_in(call, "angle", AngleUnit::Radians).ok()?;
    Some(onto(call, embedded(&about_a_long_axis(call.args.optional("axis")?, &angle, way)?).into()))
})
.in_ways(WAYS_WITH_A_LONG_AXIS);

fn onto(call: &mut Call, matrix: Term<Matrix>) -> Value {
    let Some(Value::Matrix(so_far, role)) = call.args.optional("M") else { return matrix.value.into() };
    call.work.heading(|| "glm multiplies the matrix so far, M, on the right");
    let so_far = call.work.given(SO_FAR, so_far);
    call.work.say(|| so_far.stated());
    let product = call.work.define(PRODUCT, so_far * matrix);
    Value::Matrix(product.value, MatrixRole::of_product([*role, MatrixRole::Transform]))
}

fn numbers(call: &Call) -> Result<Vec<Num>> {
    let mut numbers = Vec::new();
    for part in call.args.each("part") {
        match &part.value {
            Value::Scalar(number, _) => numbers.push(number.clone()),
            Value::Vector(vector, _) if vector.len() <= 16 => numbers.extend(vector.iter().cloned()),
            other => {
                return Err(crate::error::Error::new(format!(
                    "a part must be a number or a short vector, not {}",
                    other.describe()
                ))
                .help("list the entries")
                .at(part.span));
            }
        }
    }
    Ok(numbers)
}

fn vector(call: &mut Call, size: usize) -> Result<Value> {
    Ok(match numbers(call)? {
        numbers if numbers.len() == 1 => Vector::repeat(size, numbers[0].clone()),
        numbers if numbers.len() == size || (numbers.len() > size && call.args.all.len() == 1) => {
            head(&Vector::from_vec(numbers), size)
        }
        numbers => refuse!(
            format!("a vec{size} takes {size} numbers, not {}", numbers.len()),
            "give one number to fill every entry, or one for each"
        ),
    }
    .into())
}

fn matrix(call: &mut Call, size: usize) -> Result<Value> {
    if let (1, Some(Value::Matrix(other, role))) = (call.args.all.len(), call.args.optional("part")) {
        return Ok(Value::Matrix(
            Matrix::from_fn(size, size, |row, column| {
                other.get((row, column)).cloned().unwrap_or(i32::from(row == column).into())
            }),
            if other.shape() == (size, size) { *role } else { MatrixRole::Plain },
        ));
    }
    let entries = match numbers(call)? {
        numbers if numbers.len() == 1 => identity(size) * numbers[0].clone(),
        numbers if numbers.len() == size * size => {
            call.work.note(|| "glm and GLSL list a matrix column by column");
            Matrix::from_vec(size, size, numbers)
        }
        numbers => refuse!(
            format!("a mat{size} takes {} numbers, not {}", size * size, numbers.len()),
            format!("list them column by column, or type mat{size}(1.0) for the identity")
        ),
    };
    Ok(Value::Matrix(entries, MatrixRole::Plain))
}
