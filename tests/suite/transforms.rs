//! Algebra and the modelling transforms.

use crate::support::*;
use nalgebra::{DMatrix, Matrix4, Rotation3, Unit};
use proptest::prelude::*;

fn typed(size: usize, entries: &[i32]) -> String {
    format!(
        "[{}]",
        entries[..size * size]
            .chunks(size)
            .map(|row| row.iter().map(i32::to_string).collect::<Vec<_>>().join(" "))
            .collect::<Vec<_>>()
            .join("; ")
    )
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn determinants_and_inverses_agree_with_nalgebra(size in 2..7usize, entries in prop::collection::vec(-5..6, 36)) {
        let (matrix, reference) = (typed(size, &entries), DMatrix::from_row_iterator(size, size, entries.iter().map(|entry| f64::from(*entry))));
        assert_numbers(&format!("det {matrix}"), &[reference.determinant().round()]);
        if reference.determinant().abs() < 0.5 {
            assert_refused(&format!("inverse {matrix}"), "singular");
        } else {
            assert_numbers(&format!("inverse {matrix}"), reference.try_inverse().unwrap().transpose().as_slice());
            assert_holds(&format!("M = {matrix}; M*M^-1 == identity({size})"));
        }
    }

    #[test]
    fn a_product_of_transforms_agrees_with_nalgebra_and_comes_apart(shift in point(), axis in direction(), degrees in angle(), sizes in prop::array::uniform3(1..5)) {
        let turn = Rotation3::from_axis_angle(&Unit::new_normalize(floats(axis)), f64::from(degrees).to_radians()).to_homogeneous();
        let expected = Matrix4::new_translation(&floats(shift)) * turn * Matrix4::new_nonuniform_scaling(&floats(sizes));
        let product = format!("M = T{}*rotate({degrees}, {})*S{};", tuple(&shift), tuple(&axis), tuple(&sizes));
        assert_matrix(&format!("{product} M"), expected);
        assert_holds(&format!("{product} M*inverse(M) == I"));
        assert_matrix(&format!("{product} decompose(M).rotation"), turn);
        assert_numbers(&format!("{product} decompose(M).scale"), floats(sizes).as_slice());
        // A normal stays at right angles to its tangents.
        assert_holds(&format!("{product} dot(apply(M, normal(1,2,3)), apply(M, dir(3,0,-1))) == 0"));
    }

    #[test]
    fn fit_recovers_a_matrix(entries in prop::collection::vec(-4..5, 16), is_3d: bool, is_projective: bool) {
        let size = if is_3d { 4 } else { 3 };
        let mut entries = entries[..size * size].to_vec();
        // Small against the corner, so that no point goes to infinity.
        for (column, entry) in entries[size * (size - 1)..].iter_mut().enumerate() {
            *entry = if column + 1 == size { if is_projective { 40 } else { 1 } } else { *entry * i32::from(is_projective) };
        }
        let matrix = typed(size, &entries);
        prop_assume!(numbers(&format!("det {matrix}"))[0] != 0.0);
        let points = if is_3d { vec!["(0,0,1)", "(2,0,0)", "(0,1,0)", "(1,1,3)", "(-1,2,2)"] } else { vec!["(0,1)", "(2,0)", "(1,3)", "(-1,-2)"] };
        let from = points[..size + usize::from(is_projective)].join(",");
        assert_holds(&format!("M = {matrix}; from = [{from}]; fit(from, apply(M, from)) == M/M[{size},{size}]"));
    }
}

#[test]
fn transforms_do_what_their_names_say() {
    for (typed, image) in [
        ("apply rotate(90, about=(1,1)) to (2,1)", "[1,2]"),
        ("apply scale(3,3, about=(1,1)) to (2,1)", "[4,1]"),
        ("apply shear(y=2) to (1,1)", "[1,3]"),
        ("apply shear(shx=2, shy=3) to (0,0,1)", "[2,3,1]"),
        ("apply reflect(normal=(0,2,0), through=(9,1,9)) to (1,5,1)", "[1,-3,1]"),
        ("apply frame((1,1), (0,2), (-1,0)) to (1,1)", "[0,3]"),
        ("apply wrt(T(1,0,0), Rz(90)) to (0,0,0)", "[0,1,0]"),
        ("T(1,2)*(1,1)", "[2,3,1]"),
        ("apply T(5,5,5) to dir(1,0,0)", "[1,0,0]"),
        ("apply Rz(90) to [(1,0,0),(0,1,0)]", "[[0,1,0],[-1,0,0]]"),
        ("normalmatrix S(2,4,1)", "[[1/2,0,0],[0,1/4,0],[0,0,1]]"),
    ] {
        assert_eq!(exact(typed), image, "{typed}");
    }
    assert!(notes("apply T(1,2) to (1,1,1)").contains("2D transform"));
    assert!(notes("trace rotz(60)").contains("has trace 2"));
}

#[test]
fn classify_finds_the_narrowest_class() {
    for (typed, class, freedoms, mirrored) in [
        ("I", "identity", 0.0, false),
        ("T(1,2)", "translation", 2.0, false),
        ("R(20)*T(1,2)", "rigid", 3.0, false),
        ("S(1,1,-1)", "rigid", 6.0, true),
        ("2*Rx(30)", "rigid", 6.0, false),
        ("S(-2,2)", "similarity", 4.0, true),
        ("S(1.005,1,1)", "affine", 12.0, false),
        ("[1 0 0; 0 1 0; 1 0 1]", "projective", 8.0, false),
    ] {
        let found = &last(&format!("classify {typed}"))["value"];
        assert_eq!(
            (found["class"].as_str(), found["dof"].as_f64(), found["mirrored"].as_bool()),
            (Some(class), Some(freedoms), Some(mirrored)),
            "{typed}"
        );
    }
    assert_eq!(last("classify(flatten()).class")["value"], "singular");
}

#[test]
fn degenerate_input_is_named() {
    for (typed, words) in [
        ("rotate 30 (0,0,0)", "zero vector"),
        ("reflect (0,0)", "zero vector"),
        ("frame (0,0) (1,1) (2,2)", "dependent"),
        ("decompose shear(xy=0.005)", "shear"),
        ("decompose S(1,2,1)*Rz(45)", "shear"),
        ("decompose persp(90,1,1,4)", "projective"),
        ("rotate 30 about=(1,2,3)", "needs an axis"),
        ("fit [(0,0,0),(1,0,0),(0,1,0),(1,1,0)] [(0,0,0),(1,0,0),(0,1,0),(0,0,1)]", "one plane"),
        ("fit [(0,0),(1,0),(1,1),(0,1)] [(0,0),(1,0),(2,0),(0,1)]", "one line"),
    ] {
        assert_refused(typed, words);
    }
}

#[test]
fn a_multiple_of_an_affine_matrix_moves_directions_and_normals_alike() {
    assert_eq!(exact("apply project(along=(1,0,-2), onto=(0,0,1,0)) to dir(1,0,0)"), "[1,0,0]");
    assert_eq!(exact("apply -3*S(2,1,1) to dir(1,1,0)"), "[2,1,0]");
    assert_eq!(exact("apply -3*S(2,1,1) to normal(1,1,0)"), "[1/2,1,0]");
}
