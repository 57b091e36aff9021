/* The Mandelbrot set: the C counterpart of mandelbrot.cvc. */
#include <stdio.h>

static int readInt(void) {
    int value = 0;
    scanf("%d", &value);
    return value;
}

static int escapeTime(float re, float im, int limit) {
    float x = 0.0f, y = 0.0f;
    int steps = 0;

    while (steps < limit && x * x + y * y <= 4.0f) {
        float nextX = x * x - y * y + re;
        y = 2.0f * x * y + im;
        x = nextX;
        steps++;
    }
    return steps;
}

int main(void) {
    int width = readInt();
    int height = readInt();
    int limit = readInt();
    float dx = 3.0f / (float) width;
    float dy = 2.5f / (float) height;
    int inside = 0, total = 0;
    int row, column;

    for (row = 0; row < height; row++) {
        for (column = 0; column < width; column++) {
            int steps = escapeTime((float) column * dx - 2.0f, (float) row * dy - 1.25f, limit);
            total += steps;
            if (steps == limit)
                inside++;
        }
    }
    printf("%d\n%d\n", inside, total);
    return 0;
}
