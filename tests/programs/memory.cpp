#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <utility>

typedef float point[3];
typedef struct { float x, y; } Point;
struct Edge { Point from, to; char code; double weight = 1.5; };
enum { INSIDE, LEFT = 4, RIGHT };
using Real = double;
struct Node { int value; struct Node *next; };

point corners[] = {{1, 2, 3}, {4, 5, 6}, {7, 8}};
int *shared, counter;

void add(float *sum, const float *a, const float b[3]) {
    for (int i = 0; i < 3; i++) *sum++ = a[i] + *(b + i);
}
void grow(Point *p, float by) { p->x *= by; (*p).y *= by; }
Point middle(Edge e) {
    e.from.x = (e.from.x + e.to.x) / 2;
    e.from.y = (e.from.y + e.to.y) / 2;
    return e.from;
}
void order(int &a, int &b) { if (a > b) std::swap(a, b); }
int next() { static int calls = 0; return ++calls; }

int main(void) {
    point sum;
    add(sum, corners[0], corners[2]);
    printf("%g %g %g %zu\n", sum[0], sum[1], sum[2], sizeof(corners) / sizeof(point));
    float *flat = &corners[0][0], *last = flat + 8, alone = 2;
    printf("%g %g %d %g\n", flat[4], *(last - 1), flat != NULL, alone);
    Edge edges[2] = {{{0, 0}, {4, 2}, 'e'}, 1, 2, 3, 4};
    Point m = middle(edges[0]);
    grow(&m, 3);
    printf("%g %g %g %g %g %c\n", m.x, m.y, edges[0].from.x, edges[1].to.y, edges[1].weight, edges[0].code);
    printf("%zu %zu %d %d\n", sizeof(Edge), sizeof(Real), INSIDE, RIGHT);
    int high = 9, low = 2;
    order(high, low);
    shared = &counter;
    *shared += next();
    *shared += next();
    printf("%d %d %d\n", high, low, counter);
    float *x, *y;
    x = (float *) malloc(4 * sizeof(float));
    y = x + 1;
    for (int i = 0; i < 4; i++) x[i] = i * i;
    printf("%g %ld\n", y[2], y - x);
    free(x);
    Node tail = {2, NULL}, head = {1, &tail};
    for (Node *at = &head; at; at = at->next) printf("%d;", at->value);
    char text[20];
    sprintf(text, "t=%d", 42);
    for (const char *c = "ab"; *c != '\0'; c++) putchar(*c);
    printf(" %s %zu\n", text, strlen(text));
    m = (Point){5, 6};
    switch (RIGHT) { case LEFT: m.x = 0; break; case RIGHT: m.y = 0; default: m.x++; }
    do m.x--; while (m.x > 3);
    printf("%g %g\n", m.x, m.y);
}
