//! Whole programs, and students' functions beside ours. `tests/programs/compile` gets the expected output from g++.

use crate::support::*;
use serde_json::json;

fn read(name: &str) -> String {
    std::fs::read_to_string(in_project("tests/programs").join(name)).unwrap()
}

/// What a program prints, as a file of this name.
#[track_caller]
fn printed(name: &str, program: &str, input: &str) -> String {
    let home = tempfile::tempdir().unwrap();
    std::fs::write(home.path().join(name), program).unwrap();
    let outcome = run_in(home.path(), &["--json", name], input);
    assert_eq!(outcome.status, 0, "{program}\n{}", outcome.stdout);
    let objects = outcome.stdout.lines().map(|line| serde_json::from_str::<serde_json::Value>(line).unwrap());
    objects.filter_map(|object| Some(format!("{}\n", object["value"].as_str()?))).collect()
}

/// The program with each space outside quotes and `#` lines changed.
fn laid_out(program: &str, mut space: impl FnMut() -> &'static str) -> String {
    let mut line_of = |line: &str| {
        let mut quote = None;
        let mut changed = |next: char| {
            quote = if quote.is_none() {
                Some(next).filter(|next| "\"'".contains(*next))
            } else {
                quote.filter(|open| *open != next)
            };
            if next == ' ' && quote.is_none() { space().into() } else { next.to_string() }
        };
        if line.starts_with('#') { line.into() } else { line.chars().map(&mut changed).collect::<String>() }
    };
    program.lines().map(|line| line_of(line) + "\n").collect()
}

#[test]
fn programs_print_what_they_do_when_compiled_however_they_are_laid_out() {
    for name in ["types", "memory", "matrices"] {
        let (program, expected) = (read(&format!("{name}.cpp")), read(&format!("{name}.txt")));
        let mut random = oorandom::Rand32::new(1);
        let mut at_random = || [" ", " ", "\n", " /* ; } */ ", " // {\n\t"][random.rand_range(0..5) as usize];
        let layouts = [
            program.clone(),
            program.replace('\n', "\r\n"),
            laid_out(&program, || "\n"),
            laid_out(&program, &mut at_random),
        ];
        for layout in &layouts {
            assert_eq!(printed("lab.cpp", layout, ""), expected, "{layout}");
        }
        // In a script, `^` and a quotient of literals keep the calculator's meaning.
        for layout in layouts.iter().filter(|_| name == "memory") {
            assert_eq!(printed("lab.gfx", layout, ""), expected, "{layout}");
        }
    }
}

#[test]
fn a_line_break_ends_a_statement_only_where_it_must() {
    for (code, value) in [
        ("float a = 3, b = 4\nfloat x = a*a\n  +b*b;", "25"),
        ("float x = 1\n  -2\n  -3;", "-4"),
        ("float x = 1\n-2", "1"),
        ("float x = 1\n(2, 3)", "1"),
        ("float x = 2; x = x\n  * 5\n  + 1", "11"),
        ("int a = 7; float x = (float)\n  a / 2;", "7/2"),
        ("int x = 1\nvoid f(int n) {\n  if (n) return\n  x = 5\n}\nf(1)", "1"),
        ("int x = 0\nif (x)\n  x = 1\nelse\n  x = 2", "2"),
        ("static\nvec2\nf(float a)\n{\n  return vec2(a, 1);\n}\nfloat x = f(3).x", "3"),
        ("#if 0\nit's not ( code\n#endif\nint x = 4 # four", "4"),
        ("#define outcode int\noutcode f(int n) { return n; }\nint y = 0, x = (y++, f(7));", "7"),
        ("float m[2] = {1, 2}, n[2]; memcpy(n, m, sizeof m); memset(m, 0, 8); float x = m[1] + n[1];", "2"),
        ("input = 3; in = 2; out = input * in; x = out", "6"),
    ] {
        assert_eq!(exact(&format!("{code}\nx")), value, "{code}");
    }
}

#[test]
fn a_program_reads_what_input_gave_or_else_standard_input() {
    let program = "#include <iostream>\nint main() { int n; float x; char c; scanf(\"%d,%f\", &n, &x); std::cin >> c; printf(\"%g%c\", n * x, c); }";
    assert_eq!(last(&format!("input 3, -1.5\ninput y\n{program}"))["value"], "-4.5y");
    assert_eq!(printed("lab.cpp", program, "2 4\nz\n"), "8z\n");
    assert_refused(&format!("input 2.5 1 y\n{program}"), "a whole number");
    assert_refused(program, "input");
    assert_eq!(exact("int a; input 1 2; cin >> a; input 5; cin >> a; a"), "5");
}

#[test]
fn an_error_inside_main_has_its_own_line() {
    let object =
        objects("#include <stdio.h>\nint f(int n) {\n  return 1 / n;\n}\nint main() {\n  f(0);\n}").pop().unwrap();
    assert_eq!((&object["line"], &object["error"]["column"]), (&json!(3), &json!(10)));
    let home = tempfile::tempdir().unwrap();
    std::fs::write(home.path().join("lab.c"), "int main() {\n  int a;\n  a = 1\n  a = 2;\n}\n").unwrap();
    let said = run_in(home.path(), &["lab.c"], "").stderr;
    assert!(said.contains("`;` is missing") && said.contains("lab.c:3:7"), "{said}");
}

#[test]
fn whole_number_calls_cut_their_arguments() {
    assert_eq!(exact("glVertex2i(2.7, -1.5)"), "[2,-1,0]");
    assert_eq!(exact("unsigned p = 0xFFFFFFFEu; glVertex2i((int) p, 0)"), "[-2,0,0]");
    assert_eq!(exact("float p[] = {9, 1.5, 2.5}; glVertex2fv(p + 1)"), "[3/2,5/2,0]");
    assert_eq!(exact("float x = 3.9; putpixel(x, 2, 15);"), "[3,2,0]");
}

#[test]
fn glut_fills_the_window_and_idles_once() {
    let program = "void display() { glVertex2f(0, 0); }\nvoid idle() { glVertex2f(1, 1); }\n\
        int main() { glutInitWindowSize(400, 200); glViewport(0, 0, 10, 10); glutDisplayFunc(display); glutIdleFunc(idle); glutMainLoop(); }";
    let table = text(program);
    assert!(table.contains("(200, 100, 1/2)") && table.contains("(400, 200, 1/2)"), "{table}");
    assert!(text("int main() { return 0; }").contains("drew nothing"));
}

#[test]
fn a_window_library_s_set_up_succeeds() {
    let program = "#include <glad/glad.h>\nconst char *source = \"#version 330\\n\"\n \"void main() {}\";\n\
        int main() {\n GLFWwindow* window = glfwCreateWindow(800, 600, \"t\", NULL, NULL);\n if (window == NULL) return -1;\n\
        glfwMakeContextCurrent(window);\n if (!gladLoadGLLoader((GLADloadproc)glfwGetProcAddress) || glewInit() != GLEW_OK) return -1;\n\
        unsigned int shader = glCreateShader(GL_VERTEX_SHADER);\n int ok;\n glGetShaderiv(shader, GL_COMPILE_STATUS, &ok);\n if (!ok) return -1;\n\
        while (!glfwWindowShouldClose(window)) {\n if (glfwGetKey(window, GLFW_KEY_ESCAPE) == GLFW_PRESS) break;\n glVertex2f(1, 0);\n }\n}";
    assert!(text(program).contains("(800, 300, 1/2)"));
}

#[test]
fn a_shader_waits_for_its_inputs() {
    let shader = "#version 330 core\nlayout (location = 0) in vec3 p;\nuniform mat4 M;\nvoid main() { gl_Position = M * vec4(p, 1.0); }";
    assert!(text(shader).contains("assign p, M"));
    assert_eq!(
        exact(&format!("{shader}\np = vec3(1, 2, 3); M = translate(1, 0, 0); main(); gl_Position")),
        "[2,2,3,1]"
    );
    assert_eq!(
        exact("void f(inout float a, out float b) { b = 1; a += 5; }\nfloat x = 2, y; f(x, y); (x, y)"),
        "[7,1]"
    );
}

#[test]
fn a_vertex_outside_the_view_volume_says_where_it_is() {
    for mode in ["glMatrixMode(GL_PROJECTION);", ""] {
        for (vertex, place) in
            [("0, 0, -9", "far plane"), ("0, 0, -0.5", "near plane"), ("5, 0, -2", "right"), ("0, 0, 2", "behind")]
        {
            let said = notes(&format!(
                "{mode} glFrustum(-1, 1, -1, 1, 1, 4); glMatrixMode(GL_MODELVIEW); glVertex3f({vertex});"
            ));
            assert!(said.contains(place) && said.contains("clipped"), "{said}");
        }
    }
    assert!(!notes("glFrustum(-1, 1, -1, 1, 1, 4); glVertex3f(1, 1, -1);").contains("clipped"));
}

#[test]
fn what_is_surely_a_bug_is_warned_of() {
    for (code, warning) in [
        ("glm::mat4 P = glm::ortho(0, 800, 0, 600);", "integers"),
        ("int w = 4, h = 3; float a = w / h;", "integer division"),
        ("int x = 1; if (x = 2) x++;", "=="),
        ("float f() { float sum; sum += 1; return sum; }\nf();", "before it has a value"),
        ("int x = 5; bool b = 0 < x < 2;", "two tests"),
        ("printf(\"%d\", 2.5);", "%f"),
        ("void f() { glm::mat4 M(1.0f); glm::translate(M, glm::vec3(1)); }\nf();", "not assigned"),
        ("for (float t = 0; t <= 1; t += 0.1) {}", "rounding error"),
        ("float y = 0; void f() { for (int i = 0; i < 6; i++) y += 7.0f / 12; glVertex2i(6, y + 0.5); }\nf();", "cut"),
        ("int x = 10 * sin(M_PI / 6);", "cut"),
        ("float d = 0.99f / 0.9999f; unsigned z = d * 16777215;", "cut"),
        ("float x = floor(0.29 * 100);", "rounding error"),
        ("float x = 0.1f; bool b = x == 0.1;", "rounding error"),
        ("float f(float x) { return 1 / x; }\nf(0);", "division by zero"),
        ("float t = 0.5; x = cos(t);", "degrees"),
        ("float dot(vec2 a, vec2 b) { return 1; }\ncheck dot(vec2(1), vec2(2)) == 1", "against"),
    ] {
        assert!(warnings(code).contains(warning), "{code}");
    }
    assert_eq!(warnings("float t = 30; R = rotz(t); x = cos(t deg); int a = 4, b = 2; float c = a / b;"), "");
    assert_eq!(warnings("for (float t = 0; t <= 1; t += 0.25) { int x = 4 * t + 10 * cos(0 * M_PI); }"), "");
}

#[test]
fn infinity_goes_no_further_than_simple_arithmetic() {
    for code in ["glVertex2f(1 / x, 0)", "int n = 1 / x", "vec2 v = mat2(1) * vec2(1 / x)", "float s = sin(x / x)"] {
        assert_refused(&format!("void f(float x) {{ {code}; }}\nf(0)"), "division by zero");
    }
    assert_refused("float x = 1.0 / 0;", "division by zero");
    assert_refused("float f(float x) { return 1 / x; }\n0 * f(0)", "division by zero");
}

#[test]
fn a_program_s_tabs_line_up() {
    assert!(run(&[], "printf(\"a\\tb\\nlonger\\tc\\n\");").stdout.contains("a       b\nlonger  c"));
}

/// The code with one side of each `⟦right¦wrong⟧`.
fn version(code: &str, side: usize) -> String {
    let parts = code.split(['⟦', '⟧']).enumerate();
    parts.map(|(at, part)| if at % 2 == 0 { part } else { part.split('¦').nth(side).unwrap() }).collect()
}

#[test]
fn each_bug_is_caught_and_explained_and_the_mended_function_is_correct() {
    for homework in read("homework.txt").split("\n\n").skip(1) {
        let (code, last_line) = homework.trim_end().rsplit_once('\n').unwrap();
        let (ours, words) = last_line.rsplit_once(": ").unwrap();
        let [right, wrong] = [0, 1].map(|side| last(&format!("{}\ncheck f against {ours}", version(code, side))));
        assert_eq!((&right["verdict"], &wrong["verdict"]), (&json!("correct"), &json!("wrong")), "{code}");
        assert!(wrong["advice"].to_string().contains(words), "{code}\n{}", wrong["advice"]);
        assert_ne!(wrong["counterexample"]["yours"], wrong["counterexample"]["ours"]);
    }
}

#[test]
fn a_statement_that_no_input_reaches_is_named() {
    let said = |guard| text(&format!("float f(vec3 a, vec3 b) {{\n{guard}\nreturn dot(a, b); }}\ncheck f against dot"));
    assert!(said("if (a.x > 1000) return 0;").contains("no input reached `return 0` on line 2"));
    assert!(!said("if (a.x > 0) return dot(b, a);").contains("reached"));
}

#[test]
fn a_curve_s_n_may_be_its_degree() {
    let code = "vec2 f(vec2 *p, int n, float t) { vec2 q[8]; for (int i = 0; i <= n; i++) q[i] = p[i];\n\
        for (; n > 0; n--) for (int i = 0; i < n; i++) q[i] = mix(q[i], q[i + 1], t); return q[0]; }";
    let said = text(&format!("{code}\ncheck f against bezier"));
    assert!(said.contains("it agrees") && said.contains("n was given the degree, 3"), "{said}");
}

#[test]
fn ours_may_be_a_formula_in_their_parameters() {
    let code = "vec3 f(float t, vec3 b, vec3 a) { return a + t * (b - a); }";
    assert_eq!(last(&format!("{code}\ncheck f against lerp(a, b, t)"))["verdict"], "correct");
    assert_refused(&format!("{code}\ncheck f against cross"), "by position");
    assert_refused(&format!("{code}\ncheck f against lerpp"), "`lerp`");
    assert_refused("check g against lerp", "pasted");
}

#[test]
fn a_function_s_other_results_are_compared_or_said_not_to_be() {
    let code = "bool f(vec3 o, vec3 d, vec3 n, vec3 p, float &t, float &slope) {\n\
        slope = dot(n, d); if (slope == 0) return false; t = dot(p - o, n) / slope; return t >= 0; }";
    for field in ["", ".t", ".hit"] {
        let script = format!("{code}\ncheck f against hit(o, d, plane(normal=n, through=p)){field}");
        assert_eq!(last(&script)["verdict"], "correct", "{field}");
        assert!(field == ".hit" || text(&script).contains("its slope was not compared"), "{field}");
    }
    assert_refused("void f(int r) { setPixel(0, r); }\ncheck f against midcircle", "paste that function too");
}
