/* Heat diffusion: the C counterpart of heat.cvc. */
#include <stdio.h>

static int readInt(void) {
    int value = 0;
    scanf("%d", &value);
    return value;
}

static void diffuse(int rows, int columns, const float *old, float *next, float rate) {
    int i, j;
    for (i = 1; i < rows - 1; i++) {
        const float *row = old + i * columns, *above = row - columns, *below = row + columns;
        for (j = 1; j < columns - 1; j++) {
            float around = above[j] + below[j] + row[j - 1] + row[j + 1];
            next[i * columns + j] = row[j] + rate * (around - 4.0f * row[j]);
        }
    }
}

static float totalHeat(int cells, const float *plate) {
    float total = 0.0f;
    int i;
    for (i = 0; i < cells; i++)
        total += plate[i];
    return total;
}

int main(void) {
    int rows = readInt();
    int columns = readInt();
    int pairs = readInt();
    float plate[rows * columns], spare[rows * columns];
    int i, j, pair;

    for (i = 0; i < rows * columns; i++)
        plate[i] = spare[i] = 20.0f;
    for (j = 0; j < columns; j++)
        plate[j] = spare[j] = 100.0f;
    for (pair = 0; pair < pairs; pair++) {
        diffuse(rows, columns, plate, spare, 0.2f);
        diffuse(rows, columns, spare, plate, 0.2f);
    }
    printf("%d\n", (int) (totalHeat(rows * columns, plate) * 100.0f));
    printf("%d\n", (int) (plate[rows / 2 * columns + columns / 2] * 10000.0f));
    return 0;
}
