/* Factors a dense matrix as Q times R by modified Gram-Schmidt and checks that Q is orthogonal. */
#include <stdio.h>
#define N 100

static float A[N][N];
static float Q[N][N];
static float R[N][N];
static int rng;

static float uniform(void) {
    rng = (rng * 171) % 30269;
    return (float) rng / 30269.0f - 0.5f;
}

static float abs_f(float x) {
    if (x < 0.0f) { x = -x; }
    return x;
}

static float my_sqrt(float x) {
    float guess = x;
    float prev;
    int iter = 0;
    if (x <= 0.0f) { return 0.0f; }
    do {
        prev = guess;
        guess = 0.5f * (guess + x / guess);
        iter = iter + 1;
    } while (abs_f(guess - prev) > 0.00001f && iter < 40);
    return guess;
}

static float dot_columns(int rows, int p, int q) {
    float acc = 0.0f;
    int i;
    for (i = 0; i < rows; i++) {
        acc = acc + Q[i][p] * Q[i][q];
    }
    return acc;
}

static void factor(int rows, int cols) {
    int i, j, k;
    for (k = 0; k < cols; k++) {
        R[k][k] = my_sqrt(dot_columns(rows, k, k));
        for (i = 0; i < rows; i++) {
            if (R[k][k] != 0.0f) { Q[i][k] = Q[i][k] / R[k][k]; }
        }
        for (j = k + 1; j < cols; j++) {
            R[k][j] = dot_columns(rows, k, j);
            for (i = 0; i < rows; i++) {
                Q[i][j] = Q[i][j] - R[k][j] * Q[i][k];
            }
        }
    }
}

int main(void) {
    int rows, cols, i, j;
    int bad = 0;
    float trace = 0.0f;
    float total = 0.0f;
    float worst = 0.0f;
    float d;
    scanf("%d", &rows);
    scanf("%d", &cols);
    scanf("%d", &rng);
    for (i = 0; i < rows; i++) {
        for (j = 0; j < cols; j++) {
            A[i][j] = uniform();
            Q[i][j] = A[i][j];
        }
    }
    factor(rows, cols);
    for (i = 0; i < cols; i++) {
        trace = trace + R[i][i];
        for (j = i; j < cols; j++) {
            total = total + abs_f(R[i][j]);
            d = dot_columns(rows, i, j);
            if (i == j) { d = d - 1.0f; }
            if (abs_f(d) > worst) { worst = abs_f(d); }
            if (abs_f(d) > 0.001f) { bad = bad + 1; }
        }
    }
    printf("%f\n", trace);
    printf("%f\n", total);
    printf("%d\n", bad);
    return 0;
}
