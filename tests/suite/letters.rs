//! Letters: simplification, equality, substitution and derivations.

use crate::support::*;
use proptest::prelude::*;

const LETTERS: &str = "symbols a b c l r t n f x y z theta phi nx ny; set steps off;";

fn printed(expression: &str) -> String {
    text(&format!("{LETTERS} {expression}")).lines().last().unwrap().into()
}

#[test]
fn results_look_like_the_book_s_and_read_back() {
    for (typed, form) in [
        ("n/((r-l)/2)", "2n/(r-l)"),
        ("(f+n)/(n-f)", "-(f+n)/(f-n)"),
        ("2fn/(n-f)", "-2fn/(f-n)"),
        ("1 - 2r/(r-l)", "-(r+l)/(r-l)"),
        ("(f^2 - n^2)/(f^2 - 2fn + n^2)", "(f+n)/(f-n)"),
        ("(nz + fz - fn)/z", "f+n-fn/z"),
        ("1/(rf - rn - lf + ln)", "1/((r-l)(f-n))"),
        ("1 - cos(theta)^2", "sin²θ"),
        ("1 - 2sin(theta/2)^2", "cos θ"),
        ("sin(theta)*cos(phi) + cos(theta)*sin(phi)", "sin(φ+θ)"),
        ("sin(theta)/(1 - cos(theta)^2)", "1/sin θ"),
        ("cos(theta + 90)", "-sin θ"),
        ("cos(theta)/2", "cos(θ)/2"),
        ("sin(theta)/cos(theta)", "tan θ"),
        ("(a^2 + b^2)/sqrt(4a^2 + 4b^2)", "√(a²+b²)/2"),
        ("fn^2", "fn²"),
    ] {
        assert_eq!(printed(typed), form, "{typed}");
        assert_holds(&format!("{LETTERS} {typed} == {form}"));
    }
}

#[test]
fn the_general_frustum_and_its_inverse_are_tidy() {
    let shirley =
        "[[2*n/(r-l),0,-(r+l)/(r-l),0],[0,2*n/(t-b),-(t+b)/(t-b),0],[0,0,-(f+n)/(f-n),2*f*n/(f-n)],[0,0,1,0]]";
    assert_eq!(exact(&format!("use shirley; {LETTERS} ortho(l,r,b,t,n,f)*warp(n,f)")), shirley);
    let inverse =
        "[[(r-l)/(2*n),0,0,(r+l)/(2*n)],[0,(t-b)/(2*n),0,(t+b)/(2*n)],[0,0,0,-1],[0,0,(n-f)/(2*f*n),(f+n)/(2*f*n)]]";
    assert_eq!(exact(&format!("{LETTERS} inverse persp(l,r,b,t,n,f)")), inverse);
}

const IN_LETTERS: [&str; 15] = [
    "inverse(viewport(nx,ny)*persp(-a,b,-c,x,n,n+f))",
    "rotx(theta)*roty(phi)*rotz(theta+phi)",
    "rotate(theta, (a,b,c), about=(x,y,z))",
    "matrix(quat(axis=(1,2,2), angle=theta)*quat(axis=(0,0,1), angle=phi))",
    "apply(quat(a,b,c,1), (x,y,z))",
    "lookat((x,y,z), (0,0,0), (0,1,0))",
    "persp(fovy=theta, aspect=a, n=n, f=n+f)",
    "reflect((a,b), (x,y))*shear(x=c)",
    "inverse([a b c; x y z; 1 n f*100])",
    "eyedepth(a, n, n+f*100)",
    "bezier([(a,b),(c,x),(y,z)], n)",
    "slerp(quat(1,0,0,0), quat(3,4,0,0), n/5)",
    "rotz(20)*(a,b,c)/(a+b)",
    "oblique(a, theta)*euler(theta, 30, phi)",
    "fit([(0,0),(a,0),(0,b)], [(x,y),(c,z),(n,f)])",
];

proptest! {
    #![proptest_config(seeded(6))]

    #[test]
    fn substituting_afterwards_equals_computing_in_numbers(values in prop::array::uniform10(2..9), theta in 1..170, phi in angle()) {
        let names = ["a", "b", "c", "x", "y", "z", "n", "f", "nx", "ny"];
        let given: Vec<_> = names.iter().zip(values).map(|(name, value)| format!("{name}={value}")).chain([format!("theta={theta}"), format!("phi={phi}")]).collect();
        for expression in IN_LETTERS {
            let in_numbers = objects(&format!("{}; {expression}", given.join("; "))).pop().unwrap();
            if in_numbers["ok"] == true {
                assert_numbers(&format!("{LETTERS} subs({expression}, {})", given.join(", ")), &flattened(&in_numbers["value"]));
            } else {
                prop_assert!(in_numbers["error"].to_string().contains("singular"), "{}", in_numbers);
            }
        }
    }
}

#[test]
fn check_accepts_any_correct_form_and_no_other() {
    for (question, answer, verdict) in [
        ("sin(2theta)", "2sin(theta)*cos(theta)", "correct"),
        ("tan(theta/2)", "(1 - cos(theta))/sin(theta)", "correct"),
        ("1/sqrt(a^2+1)", "sqrt(a^2+1)/(1+a^2)", "correct"),
        ("sqrt(a*b)", "sqrt(a)*sqrt(b)", "correct"),
        ("sqrt(3)/2*a", "0.866a", "correct"),
        ("sin(theta+phi)", "sin(theta) + sin(phi)", "wrong"),
        ("a/3", "a/3 + 1/10^9", "wrong"),
        ("sqrt(a^2+b^2)", "a + b", "wrong"),
        ("sqrt(a^2+1)", "sqrt(a^2+2)", "wrong"),
        ("a", "b", "wrong"),
        ("a/3", "0.3a", "wrong"),
    ] {
        assert_eq!(
            last(&format!("{LETTERS} check {question} == {answer}"))["verdict"],
            verdict,
            "{question} == {answer}"
        );
    }
}

#[test]
fn an_unknown_sign_is_never_guessed() {
    for typed in [
        "sqrt(a^2)",
        "abs(a)",
        "normalize (0,0,a)",
        "sqrt(1 - cos(theta)^2)",
        "a > b",
        "outcode (a,0) window=[(0,0),(1,1)]",
    ] {
        assert_refused(&format!("{LETTERS} {typed}"), "sign");
    }
    assert_eq!(exact("assume a < 0; sqrt(4a^2)"), "-2*a");
    assert_refused(&format!("{LETTERS} (a+b+c+x+y+z+n+f)^40"), "too many terms");
}

#[test]
fn solve_takes_linear_equations_only() {
    assert_eq!(exact(&format!("{LETTERS} solve(x + y == a, x - y == b, for=(x,y))")), "{x:(a+b)/2,y:(a-b)/2}");
    assert_eq!(exact(&format!("{LETTERS} solve(a + b/z == c, for=z)")), "{z:b/(c-a)}");
    for (equations, words) in [
        ("x*y == 1, x == y", "not linear"),
        ("x + y == 1, x + y == 2", "no solution"),
        ("x + y == 1", "infinitely many"),
    ] {
        assert_refused(&format!("{LETTERS} solve({equations}, for=(x,y))"), words);
    }
}

#[test]
fn derivations_reach_the_formulas_that_serve_numbers() {
    let pairs = [
        ("persp", "persp l r b t n f"),
        ("persp method=planes", "persp l r b t n f"),
        ("ortho", "ortho l r b t n f"),
        ("viewport", "viewport nx ny"),
        ("depth", "depth z n f"),
        ("warp", "warp n f"),
        ("vanishing", "vanishing (dx,dy,dz) n"),
    ];
    for convention in CONVENTIONS {
        pairs.iter().for_each(|(name, direct)| {
            assert_holds(&format!("use {convention}; found = derive {name}; found == {direct}"))
        });
        assert!(notes(&format!("use {convention}; derive warp")).contains("assumes"));
    }
    assert_holds("found = derive rotate; subs(found, vx=1/3, vy=2/3, vz=2/3) == rotate theta (1,2,2)");
    assert_holds("found = derive slerp; subs(found, Omega=90, t=1/3) == (sqrt(3)/2, 1/2)");
    assert_holds("found = derive midpoint; subs(found, z1=z2) == 0");
    assert_holds(
        "found = derive camera; subs(found, ux=0,uy=0,uz=-1, vx=0,vy=1,vz=0, wx=1,wy=0,wz=0, ex=5,ey=0,ez=0) == lookat (5,0,0) (0,0,0)",
    );
    assert!(["derive npar", "derive nper"].iter().all(|typed| text(typed).replace(' ', "").contains("(1,1,-1)")));
}

#[test]
fn in_a_product_of_letters_the_one_with_a_unit_is_the_angle() {
    assert_eq!(exact("symbols t a; subs(sin(t*a), t=1/2, a=60deg)"), "1/2");
    assert_eq!(exact("symbols t a; subs(sin(t*a), a=1/2, t=60deg)"), "1/2");
    assert_eq!(exact("symbols a theta; subs(sin(a*theta), a=pi, theta=1/2)"), "1");
}

#[test]
fn a_chain_of_assumptions_settles_comparisons() {
    let between = "use shirley; assume f < z < n < 0; moved = apply warp(n, f) to (0, 0, z);";
    assert_holds(&format!("{between} f < moved.z < z"));
    assert_holds(&format!("{between} -1 < depth(z, n, f) < 1"));
    assert_holds("assume 1 > t > s > 0; 0 < t*(1-s) < 1");
    assert_holds("assume n < 0; assume f < n; abs(f - n) == n - f");
    assert_holds("assume f < 0; assume n < 0; assume f < n; f < n < 0");
    assert_holds("assume a < b; a < (a + b)/2 < b");
    assert_refused("assume a < b; a < 0", "not known");
    assert_refused("assume 0 < a < b; 2a < b", "not known");
    assert_refused("assume 1 < a < 0", "out of order");
    assert_refused("assume a < b > c", "only a chain");
    assert_refused("assume a < b < a", "less than itself");
    assert_refused("assume a > 0; assume b < 0; assume a < b", "cannot be joined");
}
