// Gives each program an OpenGL context before its main runs.
#define GLM_ENABLE_EXPERIMENTAL
#include <GL/osmesa.h>

static GLubyte mesa_pixel[4];
static const bool mesa_is_ready =
    OSMesaMakeCurrent(OSMesaCreateContext(OSMESA_RGBA, nullptr), mesa_pixel, GL_UNSIGNED_BYTE, 1, 1);
