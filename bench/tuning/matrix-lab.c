/* Dense matrix exercises: counts walks with a matrix power, and inverts a matrix by Gauss-Jordan. */
#include <stdio.h>

static int A[100][100];
static int R[100][100];
static int T[100][100];
static float G[100][200];
static float F[100][100];
static int n;
static int seed;

static int next(void)
{
    seed = (seed * 1093 + 18257) % 86436;
    return seed / 7;
}

static float fabsolute(float f)
{
    if (f < 0.0f) {
        return -f;
    } else {
        return f;
    }
}

static void times(int a, int b, int *X, int c, int d, int *Y)
{
    int i;
    int j;
    int k;
    int p, p_end, q, q_end;
    i = 0;
    while (i < n) {
        j = 0;
        while (j < n) {
            T[i][j] = 0;
            k = 0;
            while (k < n) {
                T[i][j] = (T[i][j] + X[i * b + k] * Y[k * d + j]) % 10007;
                k = k + 1;
            }
            j = j + 1;
        }
        i = i + 1;
    }
    for (p = 0, p_end = n; p < p_end; p++) {
        for (q = 0, q_end = n; q < q_end; q++) {
            X[p * b + q] = T[p][q];
        }
    }
}

static int invert(void)
{
    int piv;
    float t;
    int c, c_end, i, i_end, j, j_end;
    for (c = 0, c_end = n; c < c_end; c++) {
        piv = c;
        for (i = c + 1, i_end = n; i < i_end; i++) {
            if (fabsolute(G[i][c]) > fabsolute(G[piv][c])) {
                piv = i;
            }
        }
        if (fabsolute(G[piv][c]) < 0.00001f) {
            return 0;
        }
        for (j = 0, j_end = 2 * n; j < j_end; j++) {
            t = G[c][j];
            G[c][j] = G[piv][j];
            G[piv][j] = t;
        }
        t = G[c][c];
        for (j = 0, j_end = 2 * n; j < j_end; j++) {
            G[c][j] = G[c][j] / t;
        }
        for (i = 0, i_end = n; i < i_end; i++) {
            if (i != c) {
                t = G[i][c];
                for (j = 0, j_end = 2 * n; j < j_end; j++) {
                    G[i][j] = G[i][j] - t * G[c][j];
                }
            }
        }
    }
    return 1;
}

int main(void)
{
    int e;
    int trace = 0;
    float s;
    float diag = 0.0f;
    int i, i_end, j, j_end, k, k_end;
    scanf("%d", &n);
    scanf("%d", &e);
    scanf("%d", &seed);
    for (i = 0, i_end = n; i < i_end; i++) {
        for (j = 0, j_end = n; j < j_end; j++) {
            A[i][j] = (int) (next() % 5 < 2);
            F[i][j] = (float) (next() % 200 - 100) / 10.0f;
            G[i][j] = F[i][j];
        }
        R[i][i] = 1;
        G[i][n + i] = 1.0f;
    }
    while (e > 0) {
        if (e % 2 == 1) {
            times(100, 100, (int *) R, 100, 100, (int *) A);
        }
        times(100, 100, (int *) A, 100, 100, (int *) A);
        e = e / 2;
    }
    for (i = 0, i_end = n; i < i_end; i++) {
        trace = trace + R[i][i];
    }
    printf("%d", trace);
    printf(" ");
    printf("%d", R[0][n - 1]);
    printf("\n");
    if (invert()) {
        for (i = 0, i_end = n; i < i_end; i++) {
            for (j = 0, j_end = n; j < j_end; j++) {
                s = 0.0f;
                for (k = 0, k_end = n; k < k_end; k++) {
                    s = s + F[i][k] * G[k][n + j];
                }
                diag = diag + fabsolute(s);
            }
        }
        printf("%d", (int) (diag * 100.0f + 0.5f));
        printf(" ");
        printf("%d", (int) (G[0][n] * 100000.0f));
        printf("\n");
    } else {
        printf("%d", -1);
        printf("\n");
    }
    return 0;
}
