#include <GL/gl.h>
#include <GL/glu.h>
#include <cstdio>
#include <glm/glm.hpp>
#include <glm/gtc/matrix_transform.hpp>
#include <glm/gtc/type_ptr.hpp>
#include <glm/gtx/vector_angle.hpp>
using glm::vec3;

void show(GLenum which) {
    GLfloat m[16];
    if (which == GL_PROJECTION) glGetFloatv(GL_PROJECTION_MATRIX, m);
    else glGetFloatv(GL_MODELVIEW_MATRIX, m);
    for (int i = 0; i < 16; i++) printf("%.3f ", m[i] + 100);
    printf(".\n");
}

int main() {
    int w = 640, h = 480, turns = 0;
    glMatrixMode(GL_PROJECTION);
    gluPerspective(60, w / h, 1, 10);
    show(GL_PROJECTION);
    glMatrixMode(GL_MODELVIEW);
    glColor3f(turns++, 0, 0);
    float degrees = glm::angle(vec3(1, 0, 0), vec3(0, 1, 0)) * 180 / M_PI;
    glRotatef(degrees * turns, 0, 0, 1);
    glTranslatef(w / 100, (float) h / 100, -1 / 2);
    show(GL_MODELVIEW);
    glm::mat4 M = glm::rotate(glm::mat4(1.0f), 0.5f, vec3(1, 2, 2));
    glMultMatrixf(glm::value_ptr(M));
    glMultMatrixf(&M[0][0]);
    show(GL_MODELVIEW);
    glm::ivec2 cell = glm::ivec2(7.9f, -7.9f) / 2;
    printf("%d %d %zu\n", cell.x, cell.y, sizeof(glm::mat4));
}
