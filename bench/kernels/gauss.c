/* Gaussian elimination: the C counterpart of gauss.cvc. */
#include <stdio.h>

static int readInt(void) {
    int value = 0;
    scanf("%d", &value);
    return value;
}

static int seed = 1;

static int nextRandom(void) {
    seed = (seed * 1366 + 150889) % 714025;
    return seed;
}

static inline float magnitude(float x) {
    return x < 0.0f ? -x : x;
}

static int eliminate(int n, int columns, float *a) {
    int exchanges = 0;
    int i, j, k;

    for (k = 0; k < n; k++) {
        float *top = a + k * columns;
        int pivot = k;
        for (i = k + 1; i < n; i++)
            if (magnitude(a[i * columns + k]) > magnitude(a[pivot * columns + k]))
                pivot = i;
        if (pivot != k) {
            float *row = a + pivot * columns;
            for (j = k; j < columns; j++) {
                float held = top[j];
                top[j] = row[j];
                row[j] = held;
            }
            exchanges++;
        }
        for (i = k + 1; i < n; i++) {
            float *row = a + i * columns;
            float factor = row[k] / top[k];
            for (j = k; j < columns; j++)
                row[j] -= factor * top[j];
        }
    }
    return exchanges;
}

static void substitute(int n, int columns, const float *a, float *x) {
    int i, j;
    for (i = n - 1; i >= 0; i--) {
        const float *row = a + i * columns;
        float rest = row[n];
        for (j = i + 1; j < n; j++)
            rest -= row[j] * x[j];
        x[i] = rest / row[i];
    }
}

int main(void) {
    int n = readInt();
    float a[n * (n + 1)], x[n];
    float norm = 0.0f;
    int exchanges, i;

    for (i = 0; i < n * (n + 1); i++)
        a[i] = (float) (nextRandom() % 199 - 99);
    exchanges = eliminate(n, n + 1, a);
    substitute(n, n + 1, a, x);
    for (i = 0; i < n; i++)
        norm += magnitude(x[i]);
    printf("%d\n%d\n", exchanges, (int) (norm * 1000.0f));
    return 0;
}
