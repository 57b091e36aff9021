/* Matrix product: the C counterpart of matmul.cvc. */
#include <stdio.h>

static int readInt(void) {
    int value = 0;
    scanf("%d", &value);
    return value;
}

static void fill(int rows, int columns, float *a, int salt) {
    int i, j;
    for (i = 0; i < rows; i++)
        for (j = 0; j < columns; j++)
            a[i * columns + j] = (float) ((i * salt + j) % 8) * 0.25f;
}

static void multiply(int rows, int inner, int columns, const float *a, const float *b, float *c) {
    int i, j, k;
    for (i = 0; i < rows; i++) {
        for (j = 0; j < columns; j++) {
            float sum = 0.0f;
            for (k = 0; k < inner; k++)
                sum += a[i * inner + k] * b[k * columns + j];
            c[i * columns + j] = sum;
        }
    }
}

int main(void) {
    int n = readInt();
    float a[n * n], b[n * n], c[n * n];
    float trace = 0.0f, total = 0.0f;
    int i, j;

    fill(n, n, a, 3);
    fill(n, n, b, 5);
    multiply(n, n, n, a, b, c);
    for (i = 0; i < n; i++) {
        trace += c[i * n + i];
        for (j = 0; j < n; j++)
            total += c[i * n + j];
    }
    printf("%d\n%d\n", (int) (trace * 16.0f), (int) (total * 16.0f));
    return 0;
}
