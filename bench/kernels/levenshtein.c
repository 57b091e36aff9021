/* Edit distance: the C counterpart of levenshtein.cvc. */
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

static inline int min(int a, int b) {
    return a < b ? a : b;
}

static void randomString(int length, int *letters) {
    int i;
    for (i = 0; i < length; i++)
        letters[i] = nextRandom() % 4;
}

static void fillTable(const int *a, const int *b, int rows, int columns, int *distance) {
    int i, j;

    for (j = 0; j < columns; j++)
        distance[j] = j;
    for (i = 1; i < rows; i++) {
        int *row = distance + i * columns;
        const int *above = row - columns;
        row[0] = i;
        for (j = 1; j < columns; j++) {
            int replace = above[j - 1] + (a[i - 1] != b[j - 1]);
            row[j] = min(replace, min(above[j], row[j - 1]) + 1);
        }
    }
}

int main(void) {
    int n = readInt();
    int m = readInt();
    int a[n], b[m], distance[(n + 1) * (m + 1)];

    randomString(n, a);
    randomString(m, b);
    fillTable(a, b, n + 1, m + 1, distance);
    printf("%d\n%d\n", distance[n * (m + 1) + m], distance[n / 2 * (m + 1) + m / 2]);
    return 0;
}
