/* N-body: the C counterpart of nbody.cvc. */
#include <stdio.h>

static int readInt(void) {
    int value = 0;
    scanf("%d", &value);
    return value;
}

#define TIME_STEP 0.01f
#define SOFTENING 0.5f

static float squareRoot(float x) {
    float root = 0.5f * (x + 1.0f);
    int i;
    for (i = 0; i < 5; i++)
        root = 0.5f * (root + x / root);
    return root;
}

static void advance(int n, const float *mass, float position[][3], float velocity[][3]) {
    int i, j, axis;

    for (i = 0; i < n; i++) {
        for (j = i + 1; j < n; j++) {
            float dx = position[i][0] - position[j][0];
            float dy = position[i][1] - position[j][1];
            float dz = position[i][2] - position[j][2];
            float squared = dx * dx + dy * dy + dz * dz + SOFTENING;
            float scale = TIME_STEP / (squared * squareRoot(squared));
            float pullOnI = mass[j] * scale;
            float pullOnJ = mass[i] * scale;
            velocity[i][0] -= dx * pullOnI;
            velocity[i][1] -= dy * pullOnI;
            velocity[i][2] -= dz * pullOnI;
            velocity[j][0] += dx * pullOnJ;
            velocity[j][1] += dy * pullOnJ;
            velocity[j][2] += dz * pullOnJ;
        }
    }
    for (i = 0; i < n; i++)
        for (axis = 0; axis < 3; axis++)
            position[i][axis] += TIME_STEP * velocity[i][axis];
}

static float weightedSquares(int n, const float *mass, float vector[][3]) {
    float sum = 0.0f;
    int i, axis;
    for (i = 0; i < n; i++)
        for (axis = 0; axis < 3; axis++)
            sum += mass[i] * vector[i][axis] * vector[i][axis];
    return sum;
}

int main(void) {
    int n = readInt();
    int steps = readInt();
    float mass[n], position[n][3], velocity[n][3];
    int i, axis, step;

    for (i = 0; i < n; i++) {
        mass[i] = 1.0f + 0.25f * (float) (i % 4);
        for (axis = 0; axis < 3; axis++) {
            position[i][axis] = 0.5f * (float) ((i * (2 * axis + 3) + axis) % 17 - 8);
            velocity[i][axis] = 0.125f * (float) ((i + 2 * axis) % 5 - 2);
        }
    }
    for (step = 0; step < steps; step++)
        advance(n, mass, position, velocity);
    printf("%d\n%d\n", (int) (500.0f * weightedSquares(n, mass, velocity)),
           (int) (1000.0f * weightedSquares(n, mass, position)));
    return 0;
}
