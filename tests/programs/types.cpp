#include <GL/gl.h>
#include <cmath>
#include <cstdio>
#include <iomanip>
#include <iostream>
using namespace std;

float half(float x) { return x / 2; }
float half(int x) { return x / 2; }
const char *which(float) { return "float"; }
const char *which(double) { return "double"; }
const char *which(int) { return "int"; }
float third(const float &x) { return x / 3; }
int cut(int x) { return x; }
int rounded(float x) { return x + 0.5f; }
static float
hypotenuse(float a, float b = 4)
{
    float square = a*a
        +b*b;
    return
        sqrt(square);
}

int main() {
    GLubyte a = 10, b = 20;
    float d = a - b;
    unsigned char wrapped = a - b;
    short small = 40000;
    printf("%g %d %d\n", d, wrapped, small);
    unsigned three = 3;
    printf("%u %d %ld\n", three - 5, -1 < three, 3000000000 + 1);
    printf("%g %g %g %d %d\n", half(5), half(5.0f), third(7), cut(-2.9), rounded(2.5f));
    printf("%s %s %s %s %s\n", which(1), which(1.0), which(1.0f * 2), which('a'), which(a + b));
    int i = 7;
    float x = 2;
    printf("%g %d %g\n", (i > 3 ? i : x) / 2, (i > 3 ? i : 1) / 2, (i < 3 ? sqrt(x) : i) / 2);
    i += 2.7;
    i *= 1.5;
    printf("%d %d %d %d %g\n", i, -7 / 2, -7 % 3, 1 / 2, hypotenuse(3));
    printf("%d %d %d %d %x\n", 6 ^ 3, ~5, 1 << 4, -16 >> 2, 255 & 0xf0 | 1);
    double v[3];
    printf("%zu %zu %zu %d\n", sizeof(v), sizeof(float), sizeof v / sizeof v[0], '\n' + 'A');
    bool truth = 0.2;
    printf("%d|%5.2f|%-4d|%03d|%c|%e|%%\n", truth + truth, M_PI, 12, 7, 'a' + 1, 1234.5);
    cout << 1.0 / 3 << " " << 100000000.0 << ' ' << 7 / 2 << " " << (char) 65 << endl;
    printf("%.1f %.2f %.1f %f\n", 0.45f, 0.615f, 0.45, 100.1f);
    cout << +'A' << " " << +a << endl;
    cout << fixed << setprecision(2) << setw(7) << 2.0 / 3 << "\n";
    float none = 0, steep[2] = {3 / none, -3 / none}, undefined = none / none;
    printf("%f %f %g %d %d\n", steep[0], -steep[0] * 2, 1 / steep[0], steep[1] < -1e30, steep[0] == INFINITY);
    printf("%g %g %d %d %d\n", fmax(steep[1], 2), fmin(undefined, 5), undefined < 1, undefined != undefined, isnan(undefined));
    const float pi = 3.14159f;
    printf("%.3f\n", cos(60 * pi / 180));
    return 0;
}
