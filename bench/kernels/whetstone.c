/* A mix in the manner of Whetstone: the C counterpart of whetstone.cvc. */
#include <stdio.h>

static int readInt(void) {
    int value = 0;
    scanf("%d", &value);
    return value;
}

static const float t = 0.499975f;
static const float t2 = 2.0f;
static float e[4];

static inline float sine(float x) {
    float square = x * x;
    return x * (1.0f - square * (0.16666667f - square * (0.00833333f - square * 0.00019841f)));
}

static inline float cosine(float x) {
    float square = x * x;
    return 1.0f - square * (0.5f - square * (0.04166667f - square * 0.00138889f));
}

static float exponential(float x) {
    float term = 1.0f, sum = 1.0f;
    int k;
    for (k = 1; k < 8; k++) {
        term = term * x / (float) k;
        sum += term;
    }
    return sum;
}

static int scalars(int count) {
    float a = 1.0f, b = -1.0f, c = -1.0f, d = -1.0f;
    int i;
    for (i = 0; i < count; i++) {
        a = (a + b + c - d) * t;
        b = (a + b - c + d) * t;
        c = (a - b + c + d) * t;
        d = (b - a + c + d) * t;
    }
    return (int) (10000.0f * (a + b + c + d));
}

static void relax(float *v) {
    int i;
    for (i = 0; i < 6; i++) {
        v[0] = (v[0] + v[1] + v[2] - v[3]) * t;
        v[1] = (v[0] + v[1] - v[2] + v[3]) * t;
        v[2] = (v[0] - v[1] + v[2] + v[3]) * t;
        v[3] = (v[1] - v[0] + v[2] + v[3]) / t2;
    }
}

static int arrays(int count) {
    int i;
    e[0] = 1.0f;
    e[1] = e[2] = e[3] = -1.0f;
    for (i = 0; i < count; i++)
        relax(e);
    return (int) (10000.0f * (e[0] + e[1] + e[2] + e[3]));
}

static int branches(int count) {
    int state = 1, sum = 0;
    int i;
    for (i = 0; i < count; i++) {
        if (state % 2 == 0)
            state /= 2;
        else
            state = 3 * state + 1;
        if (state == 1)
            state = i % 64 + 2;
        if (state > 20)
            sum++;
    }
    return sum;
}

static int integers(int count) {
    int j = 1, k = 2, l = 3;
    int i;
    for (i = 0; i < count; i++) {
        j = (j * (k - j) + l * i) % 1009;
        k = (l * k - (l - j) * i) % 1013;
        l = (l - k) * (k + j) % 1019;
    }
    return j + k + l;
}

static inline float blend(float x, float y) {
    x = t * (x + y);
    y = t * (x + y);
    return (x + y) / t2;
}

static int procedures(int count) {
    float z = 1.0f;
    int i;
    for (i = 0; i < count; i++)
        z = blend(z, 0.75f);
    return (int) (10000.0f * z);
}

static int functions(int count) {
    float x = 0.5f, y = 0.25f;
    int i;
    for (i = 0; i < count; i++) {
        x = t * (sine(x) * cosine(y) + cosine(x + y));
        y = t * exponential(-x * y);
    }
    return (int) (10000.0f * (x + y));
}

static void report(int checksum) {
    printf("%d\n", checksum);
}

int main(void) {
    int scale = readInt();

    report(scalars(120 * scale));
    report(arrays(14 * scale));
    report(branches(345 * scale));
    report(integers(100 * scale));
    report(procedures(450 * scale));
    report(functions(45 * scale));
    return 0;
}
