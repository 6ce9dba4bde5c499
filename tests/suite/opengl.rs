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
    assert_eq!(exact(code), "[[0,-1,0],[2,-1,0]]");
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
