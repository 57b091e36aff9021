/* Moves planets around a sun under gravity, with a home-made square root. */
#include <stdio.h>

static float px[1000];
static float py[1000];
static float vx[1000];
static float vy[1000];
static float mass[1000];
static float dt = 0.01f;
static float G = 1.0f;
static int bodies;
static int seed;

static float uniform(float low, float high)
{
    seed = (seed * 1861 + 49297) % 233280;
    return low + (high - low) * (float) seed / 233280.0f;
}

static float square(float v)
{
    return v * v;
}

static float root(float v)
{
    float guess = (v + 1.0f) / 2.0f;
    int i = 0;
    if (v <= 0.0f) {
        return 0.0f;
    }
    while (i < 8) {
        guess = 0.5f * (guess + v / guess);
        i = i + 1;
    }
    return guess;
}

static float distance(int a, int b)
{
    return root(square(px[a] - px[b]) + square(py[a] - py[b]) + 0.05f);
}

static void step(void)
{
    float ax;
    float ay;
    float d;
    int i, i_end, j, j_end;
    for (i = 0, i_end = bodies; i < i_end; i++) {
        ax = 0.0f;
        ay = 0.0f;
        for (j = 0, j_end = bodies; j < j_end; j++) {
            if (i != j) {
                d = distance(i, j);
                ax = ax + G * mass[j] * (px[j] - px[i]) / (d * d * d);
                ay = ay + G * mass[j] * (py[j] - py[i]) / (d * d * d);
            }
        }
        vx[i] = vx[i] + ax * dt;
        vy[i] = vy[i] + ay * dt;
    }
    for (i = 0, i_end = bodies; i < i_end; i++) {
        px[i] = px[i] + vx[i] * dt;
        py[i] = py[i] + vy[i] * dt;
    }
}

static float energy(void)
{
    float e = 0.0f;
    int i, i_end, j, j_end;
    for (i = 0, i_end = bodies; i < i_end; i++) {
        e = e + 0.5f * mass[i] * (square(vx[i]) + square(vy[i]));
        for (j = i + 1, j_end = bodies; j < j_end; j++) {
            e = e - G * mass[i] * mass[j] / distance(i, j);
        }
    }
    return e;
}

int main(void)
{
    int steps;
    float current;
    int i, i_end, t;
    scanf("%d", &bodies);
    scanf("%d", &steps);
    scanf("%d", &seed);
    mass[0] = 100.0f;
    for (i = 1, i_end = bodies; i < i_end; i++) {
        px[i] = (float) i + uniform(1.0f, 1.5f);
        py[i] = uniform(-0.5f, 0.5f);
        vy[i] = root(G * mass[0] / px[i]);
        mass[i] = uniform(0.01f, 0.2f);
    }
    printf("%d", (int) (energy() * 1000.0f));
    printf("\n");
    for (t = 0; t < steps; t++) {
        step();
        if (t % 10 == 0) {
            current = energy();
        }
    }
    printf("%d", (int) (energy() * 1000.0f));
    printf("\n");
    printf("%d", (int) (px[1] * 1000.0f));
    printf(" ");
    printf("%d", (int) (py[1] * 1000.0f));
    printf("\n");
    return 0;
}
