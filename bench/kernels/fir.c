/* A low-pass FIR filter: the C counterpart of fir.cvc. */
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

static void makeSignal(int samples, float *signal) {
    int i;
    for (i = 0; i < samples; i++) {
        float noise = (float) nextRandom() / 714025.0f - 0.5f;
        signal[i] = i % 200 < 100 ? noise + 1.0f : noise - 1.0f;
    }
}

static void makeWindow(int taps, float *weight) {
    float total = 0.0f;
    int k;

    for (k = 0; k < taps; k++) {
        weight[k] = (float) (k < taps / 2 ? k + 1 : taps - k);
        total += weight[k];
    }
    for (k = 0; k < taps; k++)
        weight[k] /= total;
}

static void filter(const float *signal, int taps, const float *weight, int length, float *result) {
    int i, k;
    for (i = 0; i < length; i++) {
        float sum = 0.0f;
        for (k = 0; k < taps; k++)
            sum += weight[k] * signal[i + taps - 1 - k];
        result[i] = sum;
    }
}

int main(void) {
    int samples = readInt();
    int taps = readInt();
    int length = samples - taps + 1;
    float signal[samples], weight[taps], result[length];
    float energy = 0.0f;
    int crossings = 0;
    int i;

    makeSignal(samples, signal);
    makeWindow(taps, weight);
    filter(signal, taps, weight, length, result);
    for (i = 0; i < length; i++) {
        energy += result[i] * result[i];
        if (i > 0 && result[i - 1] * result[i] < 0.0f)
            crossings++;
    }
    printf("%d\n%d\n", (int) (energy * 1000.0f), crossings);
    return 0;
}
