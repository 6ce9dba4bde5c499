//! OpenGL and glm as slides write them.

use crate::support::*;

#[test]
fn calls_keep_opengl_s_meaning_in_any_convention() {
    for (call, same_as) in [
        ("glFrustum(-1, 2, -1, 1, 1.0f, 4.f)", "persp -1 2 -1 1 1 4"),
        ("gluPerspective(60.0, 4.0f/3.0f, 1, 9)", "persp 60 4/3 1 9"),
        ("gluOrtho2D(0, 4, 0, 2)", "ortho 0 4 0 2 -1 1"),
        ("gluLookAt(1,2,3, 0,0,0, 0,1,0)", "lookat (1,2,3) (0,0,0)"),
        ("glRotatef ((GLfloat) 30, 1, 1, 0)", "rotate 30deg (1,1,0)"),
        ("glScale3f(1,2,3)", "S(1,2,3)"),
        ("glTranslatef(1 -2 3)", "T(1,-2,3)"),
        ("glRotatef(90, 0 0 1)", "rotz(90deg)"),
        ("glMultMatrixf([1,0,0,0,\n 0,1,0,0,\n 0,0,1,0,\n 7,8,9,1])", "T(7,8,9)"),
    ] {
        assert_eq!(exact(&format!("use directx; set angles rad; {call}; CTM")), exact(same_as), "{call}");
    }
    assert_holds("glViewport(0, 0, 8, 6); M_vp == viewport 8 6");
    assert_refused("use uvn; glFrustum(-1,1,-1,1,1,4); M_per", "not set");
}

#[test]
fn glm_takes_radians_and_multiplies_on_the_right() {
    let code = "glm::mat4 model = glm::mat4(1.0f);\nmodel = glm::translate(model, glm::vec3(1.0f, 2.0f, 3.0f));\nmodel = glm::rotate(model, glm::radians(90.0f), glm::vec3(0, 0, 1));\n";
    assert_eq!(exact(&format!("{code}model * glm::vec4(1.0f, 0.0f, 0.0f, 1.0f)")), "[1,3,3,1]");
    assert_numbers("glm::rotate(1.0f, glm::vec3(0,0,1))[1,1]", &[1f64.cos()]);
}

#[test]
fn vertices_and_parts_print_where_they_land_even_after_a_semicolon() {
    let landings =
        objects("glTranslatef(4,3); glBegin(GL_LINES); glColor3f(1,0,0); glVertex2f(1,0); glEnd(); DrawWheel();");
    assert_eq!(
        landings.iter().map(|object| flattened(&object["value"])).collect::<Vec<_>>(),
        [[5.0, 3.0, 0.0], [4.0, 3.0, 0.0]]
    );
}

#[test]
fn pasted_functions_are_recorded_and_display_runs() {
    let code = "void leg(void)\n{\n  glPushMatrix(); glTranslatef(0,-1,0); DrawLeg(); glPopMatrix();\n}\nvoid display() {\n  leg();\n  glTranslatef(2,0,0); { leg(); }\n}";
    let landings: Vec<_> = objects(code)
        .iter()
        .filter(|object| object["kind"] == "vector")
        .map(|object| flattened(&object["value"]))
        .collect();
    assert_eq!(landings, [[0.0, -1.0, 0.0], [2.0, -1.0, 0.0]]);
}

#[test]
fn a_pasted_function_runs_in_order_with_the_variables_of_its_call() {
    let arm = "GLfloat spare;\nfloat elbow = 0.0f, reach = 1.5f;\nvoid arm() {\n glRotatef(elbow,0,0,1);\n glVertex3f(reach,0,0);\n}\n";
    assert_eq!(exact(&format!("{arm}elbow = 90.0f; arm();")), "[0,3/2,0]");
    assert_eq!(last("void display() {\n glTranslatef(2,0,0);\n check CTM == T(2,0,0)\n}")["verdict"], "correct");
    assert_refused("void a() { b(); } void b() { a(); } a();", "calls itself");
    let doubling: String = (1..40).map(|at| format!("void f{at}() {{ f{0}(); f{0}(); }}\n", at - 1)).collect();
    assert_refused(&format!("void f0() {{ glPushMatrix(); glPopMatrix(); }}\n{doubling}f39();"), "limit");
    let failed =
        run(&["--keep-going", "--brief"], "void a() { glScalef(2,2,2); glPopMatrix(); }\na();\ncheck CTM == I");
    assert!(failed.stdout.contains("1 of 1 correct") && failed.stderr.contains("empty"), "{}", failed.stdout);
    let unclosed = run(&[], "void display() {\n DrawLeg();");
    assert!(unclosed.status == 2 && unclosed.stderr.contains("never closed"));
}

#[test]
fn a_saved_session_keeps_its_pasted_functions() {
    let folder = tempfile::tempdir().unwrap();
    run_in(
        folder.path(),
        &[],
        "void step()\n{ { glTranslatef(1,0,0); } }\nvoid display() { step(); }\nstep();\nsave kept.gfx",
    );
    assert_eq!(run_in(folder.path(), &["kept.gfx", "-e", "step(); check CTM == T(3,0,0)"], "").status, 0);
}

#[test]
fn a_float_suffix_is_never_silently_a_factor() {
    assert_eq!(exact("f = 10; x = 2.0f; (x, 2f)"), "[2,20]");
    assert_eq!(exact("0.5f"), "1/2");
    assert_refused("f = 10; 0.5f", "ambiguous");
}

#[test]
fn pipeline_says_when_it_leaves_out_the_modelview_stack() {
    let setup = "glMatrixMode(GL_PROJECTION); glFrustum(-1,1,-1,1,1,9); glMatrixMode(GL_MODELVIEW); gluLookAt(0,0,5, 0,0,0, 0,1,0);";
    assert!(!notes(&format!("{setup} pipeline (1,1,0)")).contains("modelview"));
    assert!(notes(&format!("{setup} glTranslatef(1,0,0); pipeline (1,1,0)")).contains("modelview"));
    assert_eq!(
        exact(&format!("{setup} glTranslatef(1,0,0); r = pipeline (1,1,0) model=CTM view=I; r.eye")),
        "[2,1,-5]"
    );
}

#[test]
fn display_lists_replay_and_never_run_away() {
    assert_eq!(
        exact(
            "id = glGenLists(1); glNewList(id, GL_COMPILE_AND_EXECUTE); glScalef(2,2,2); glEndList(); glCallList(id); CTM[1,1]"
        ),
        "4"
    );
    assert_refused(
        "glNewList(1, GL_COMPILE); glCallList(2); glEndList(); glNewList(2, GL_COMPILE); glCallList(1); glEndList(); glCallList(1)",
        "calls itself",
    );
    let doubling: String = (1..40)
        .map(|list| format!("glNewList({list}, GL_COMPILE); glCallList({0}); glCallList({0}); glEndList();", list - 1))
        .collect();
    assert_refused(&format!("glNewList(0, GL_COMPILE); glEndList(); {doubling} glCallList(39)"), "limit");
}

#[test]
fn a_list_that_fails_halfway_changes_nothing() {
    let mut calculator = gfxcalc::Calculator::new();
    let failed = calculator.run("glNewList(1, GL_COMPILE); glScalef(2,2,2); glPopMatrix(); glEndList(); glCallList(1)");
    assert!(failed[0].to_json().contains("stack is empty"));
    assert!(calculator.run("CTM == I")[0].to_json().contains(r#""value":true"#));
}
