/* Monte Carlo pi: the C counterpart of montecarlo.cvc. */
#include <stdio.h>

static int readInt(void) {
    int value = 0;
    scanf("%d", &value);
    return value;
}

static int seed = 1;

static inline float uniform(void) {
    seed = 16807 * (seed % 127773) - 2836 * (seed / 127773);
    if (seed < 0)
        seed += 2147483647;
    return (float) seed / 2147483648.0f;
}

int main(void) {
    int points = readInt();
    int hits = 0;
    int i;

    for (i = 0; i < points; i++) {
        float x = uniform();
        float y = uniform();
        if (x * x + y * y <= 1.0f)
            hits++;
    }
    printf("%d\n%d\n", hits, (int) (40000.0f * (float) hits / (float) points));
    return 0;
}
