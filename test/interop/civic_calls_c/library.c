extern int printf(const char *, ...);
extern int visit(int n);

float floats(float a, float b, float c, float d, float e, float f) {
    return ((((a * 10.0f + b) * 10.0f + c) * 10.0f + d) * 10.0f + e) * 10.0f + f;
}

float intFirst(int a, float b, int c, float d, int e, float f) {
    return floats(a, b, c, d, e, f);
}

float floatFirst(float a, int b, float c, int d) {
    return floats(0.0f, 0.0f, a, b, c, d);
}

void scale(float factor, int n, float *values) {
    while (n-- > 0) values[n] *= factor;
}

int corner(int first, int rows, int columns, int *matrix, int isLast) {
    return first * 1000 + rows * 100 + columns * 10 + matrix[isLast ? rows * columns - 1 : 0];
}

int callBack(int n) {
    int first = visit(n);
    return first + visit(n);
}

/* The two languages' output has to come out in order. */
void printFromC(int n) {
    printf("%d\n", n);
}
