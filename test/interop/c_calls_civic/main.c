/* A C main calls CiviC with floats and arrays in every place that o32 has for an argument. */
extern int printf(const char *, ...);

extern int initialised(void);
extern float floats(float a, float b, float c, float d, float e, float f);
extern float intFirst(int a, float b, int c, float d, int e, float f);
extern float floatFirst(float a, int b, float c, int d);
extern float scale(float factor, int n, float *values);
extern int trace(int rows, int columns, int *matrix, int n, int *diagonal);
extern int negate(int flag);
extern int busy(int n);

int main(void) {
    float values[3];
    int matrix[6], diagonal[2];
    int i, a = 1, b = 2, c = 3, d = 4, e = 5, f = 6, g = 7;
    float x = 1.0f, y = 2.0f, z = 3.0f;

    printf("%d\n", initialised());
    printf("%d\n", initialised());
    printf("%d\n", (int) floats(1.0f, 2.0f, 3.0f, 4.0f, 5.0f, 6.0f));
    printf("%d\n", (int) intFirst(1, 2.0f, 3, 4.0f, 5, 6.0f));
    printf("%d\n", (int) floatFirst(1.0f, 2, 3.0f, 4));

    for (i = 0; i < 3; i++) values[i] = i + 0.5f;
    printf("%d\n", (int) scale(4.0f, 3, values));
    printf("%d\n", (int) values[2]);

    for (i = 0; i < 6; i++) matrix[i] = i + 1;
    printf("%d\n", trace(2, 3, matrix, 2, diagonal));
    printf("%d\n", diagonal[1]);
    printf("%d\n", negate(0) * 10 + negate(1));

    /* These live in the registers that a callee must preserve. */
    for (i = 0; i < 2; i++) {
        int result = busy(i);
        a += result; b += a; c += b; d += c; e += d; f += e; g += f;
        x += result; y += x; z += y;
    }
    printf("%d\n", g);
    printf("%d\n", (int) z);
    return 0;
}
