//! Pasted C and glm. Expected values follow from the C standard and glm's documentation.

use crate::support::*;
use nalgebra::{UnitQuaternion, Vector3};

#[test]
fn c_has_its_own_arithmetic() {
    for (code, value) in [
        ("int a = 7, b = -2; int x = a / b;", "-3"),
        ("int a = -7; int x = a % 3;", "-1"),
        ("int x = -2.9f;", "-2"),
        ("int a = 7; float x = (float) a / 2;", "7/2"),
        ("float x = cos(M_PI / 3);", "1/2"),
        ("int i = 1; int x = i++ * 10; x += i;", "12"),
        ("int x = 1; { int x = 5; x++; }", "1"),
        ("int x = 0; for (int i = 0; i < 9; i++) { if (i == 2) continue; if (i == 5) break; x += i; }", "8"),
        ("int x = 0; switch (1) { case 0: x += 1; case 1: x += 2; case 2: x += 4; break; default: x = 99; }", "6"),
        ("int f(int n) { return n < 2 ? 1 : n * f(n - 1); }\nint x = f(5);", "120"),
        ("void twice(float &y) { y *= 2; }\nfloat x = 3; twice(x);", "6"),
        ("#define SQ(a) a * a\nint x = SQ(1 + 2);", "5"),
        ("int x = 1;\n#if 0\nx = 2;\n#elif defined(NO)\nx = 3;\n#endif", "1"),
        ("k = 4; float x = k * det([1 2; 3 4]);", "-8"),
    ] {
        assert_eq!(exact(&format!("{code}\nx")), value, "{code}");
    }
}

#[test]
fn c_s_variables_keep_c_s_indices_and_memory_order() {
    let declared = "glm::mat4 T = glm::translate(glm::mat4(1.0f), glm::vec3(7, 8, 9)); vec3 v = vec3(4, 5, 6);";
    assert_eq!(exact(&format!("{declared} (T[3][1], T[2,4], v[0])")), "[8,8,4]");
    assert_eq!(exact(&format!("{declared} vec3 p = v.zxy * v; p")), "[24,20,30]");
    assert_eq!(exact(&format!("{declared} vec4 p = vec4(v, 0) * T; p")), "[4,5,6,122]");
    assert_holds(
        "GLfloat m[4][4] = {{1,0,0,0},{0,1,0,0},{0,0,1,0},{7,8,9,1}}; glLoadMatrixf(&m[0][0]); CTM == T(7,8,9)",
    );
}

#[test]
fn glm_s_quaternions_agree_with_nalgebra() {
    let (from, to) =
        (UnitQuaternion::from_scaled_axis(Vector3::x() * 0.4), UnitQuaternion::from_scaled_axis(Vector3::z()));
    let turned = from.slerp(&to, 0.25) * Vector3::new(1.0, 2.0, 3.0);
    let code = "glm::quat a = glm::angleAxis(0.4f, glm::vec3(1,0,0)), b = glm::angleAxis(1.0f, glm::vec3(0,0,1));";
    assert_numbers(&format!("{code} glm::slerp(a, b, 0.25f) * glm::vec3(1, 2, 3)"), turned.as_slice());
}

#[test]
fn a_glut_program_reshapes_and_displays_once() {
    let program = "#include <GL/glut.h>\nvoid display(void) {\n for (int i = 0; i < 2; i++) { glTranslatef(1, 0, 0); glutWireCube(1); }\n}\n\
        void reshape(int w, int h) { glLoadIdentity(); glTranslatef(0, w / h, 0); }\n\
        int main(int argc, char **argv) {\n glutInit(&argc, argv); glutInitWindowSize(700, 200);\n\
        glutDisplayFunc(display); glutReshapeFunc(reshape); glutMainLoop(); return 0;\n}";
    let said = objects(program);
    assert_eq!(
        said.iter().flat_map(|object| flattened(&object["value"])).collect::<Vec<_>>(),
        [1.0, 3.0, 0.0, 2.0, 3.0, 0.0]
    );
}

#[test]
fn attributes_and_the_eye_are_opengl_s() {
    assert_holds(
        "glPushAttrib(GL_TRANSFORM_BIT); glMatrixMode(GL_PROJECTION); glPopAttrib(); glScalef(2,2,2); glMatrixMode(GL_MODELVIEW); CTM == S(2,2,2)",
    );
    let camera =
        "glViewport(0,0,8,8); glMatrixMode(GL_PROJECTION); glFrustum(-1,1,-1,1,1,4); glMatrixMode(GL_MODELVIEW);";
    assert!(text(&format!("{camera} glVertex3f(0,0,2);")).contains("behind the eye"));
}

#[test]
fn what_c_would_do_differently_is_said() {
    for (code, warning) in [
        ("float a = 4/3;", "division would give 1"),
        ("float c = cos(30);", "radians"),
        ("glUniformMatrix4fv(at, 1, GL_FALSE, glm::value_ptr(P * V));", "`apply P * V to"),
    ] {
        let said = run(&[], code).stderr.split_whitespace().collect::<Vec<_>>().join(" ");
        assert!(said.contains(warning), "{said}");
    }
}

#[test]
fn what_is_outside_the_subset_is_refused_by_name() {
    for (code, name) in [
        ("class P { public: float x; };", "class"),
        ("struct P { float x; float size() { return x; } };", "methods"),
        ("std::vector<int> v;", "container"),
        ("def f(x):", "Python"),
        ("float4 main(float3 p : POSITION) : SV_POSITION { return 0; }", "HLSL"),
        ("float x = rand();", "chance"),
        ("Eigen::Matrix4f m;", "Eigen"),
        ("var m = new THREE.Matrix4();", "three.js"),
        ("glClipPlane2(1);", "glClipPlane2"),
        ("int a[3]; a[3] = 1;", "no element 3"),
    ] {
        assert_refused(code, name);
    }
}

#[test]
fn endless_code_names_the_limit_and_changes_nothing() {
    for endless in ["while (1) { n++; glScalef(1, -1, 1); }", "int f(int k) { n++; return f(k + 1); }\nf(0);"] {
        let outcome = run(&["--keep-going"], format!("int n = 0;\n{endless}\ncheck n == 0\ncheck CTM == I"));
        assert!(outcome.stderr.contains("limit") && outcome.stdout.contains("2 of 2 correct"), "{endless}");
    }
}
