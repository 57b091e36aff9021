/* Conjugate gradients on the compressed-row matrix of a heated plate. */
#include <stdio.h>

#define MAXN 10000
#define MAXNZ 50000

static int rowStart[MAXN + 1];
static int column[MAXNZ];
static float entry[MAXNZ];
static float x[MAXN];
static float r[MAXN];
static float p[MAXN];
static float ap[MAXN];
static int size;
static int nonzeros;

static void append(int col, float v)
{
    if (nonzeros < MAXNZ) {
        column[nonzeros] = col;
        entry[nonzeros] = v;
        nonzeros = nonzeros + 1;
    }
}

static void buildMatrix(int side)
{
    int i, i_end;
    size = side * side;
    for (i = 0, i_end = size; i < i_end; i++) {
        rowStart[i] = nonzeros;
        if (i / side > 0) {
            append(i - side, -1.0f);
        }
        if (i % side > 0) {
            append(i - 1, -1.0f);
        }
        append(i, 4.0f);
        if (i % side < side - 1) {
            append(i + 1, -1.0f);
        }
        if (i / side < side - 1) {
            append(i + side, -1.0f);
        }
    }
    rowStart[size] = nonzeros;
}

static void multiply(int n, float *src, int m, float *dst)
{
    int i, i_end, k, k_end;
    for (i = 0, i_end = size; i < i_end; i++) {
        dst[i] = 0.0f;
        for (k = rowStart[i], k_end = rowStart[i + 1]; k < k_end; k++) {
            dst[i] = dst[i] + entry[k] * src[column[k]];
        }
    }
}

static float dot(int n, float *u, int m, float *v)
{
    float sum = 0.0f;
    int i, i_end;
    for (i = 0, i_end = size; i < i_end; i++) {
        sum = sum + u[i] * v[i];
    }
    return sum;
}

static void combine(float a, int n, float *u, float b, int m, float *v)
{
    int i, i_end;
    for (i = 0, i_end = size; i < i_end; i++) {
        u[i] = a * u[i] + b * v[i];
    }
}

int main(void)
{
    int side;
    int limit;
    int seed;
    int steps;
    int converged;
    float rr;
    float fresh;
    float alpha;
    int i, i_end;
    scanf("%d", &side);
    scanf("%d", &limit);
    scanf("%d", &seed);
    steps = 0;
    converged = 0;
    buildMatrix(side);
    for (i = 0, i_end = size; i < i_end; i++) {
        seed = (seed * 625 + 6571) % 31104;
        r[i] = (float) seed / 31104.0f;
        p[i] = r[i];
    }
    rr = dot(MAXN, r, MAXN, r);
    while (steps < limit && !converged) {
        multiply(MAXN, p, MAXN, ap);
        alpha = rr / dot(MAXN, p, MAXN, ap);
        combine(1.0f, MAXN, x, alpha, MAXN, p);
        combine(1.0f, MAXN, r, -alpha, MAXN, ap);
        fresh = dot(MAXN, r, MAXN, r);
        if (fresh < 0.000001f) {
            converged = 1;
        }
        combine(fresh / rr, MAXN, p, 1.0f, MAXN, r);
        rr = fresh;
        steps = steps + 1;
    }
    printf("%d", steps);
    printf(" ");
    printf("%d", nonzeros);
    printf("\n");
    printf("%d", (int) (x[size / 2 + side / 2] * 1000.0f));
    printf("\n");
    printf("%d", (int) (dot(MAXN, x, MAXN, x) * 10.0f));
    printf("\n");
    return 0;
}
