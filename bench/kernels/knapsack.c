/* The 0/1 knapsack problem: the C counterpart of knapsack.cvc. */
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

static inline int max(int a, int b) {
    return a > b ? a : b;
}

static void pack(int items, const int *weight, const int *value, int size, int *best) {
    int item, room;

    for (item = 0; item < items; item++) {
        int w = weight[item], v = value[item];
        for (room = size - 1; room >= w; room--)
            best[room] = max(best[room], best[room - w] + v);
    }
}

int main(void) {
    int items = readInt();
    int capacity = readInt();
    int weight[items], value[items], best[capacity + 1];
    int item, room;

    for (room = 0; room <= capacity; room++)
        best[room] = 0;
    for (item = 0; item < items; item++) {
        weight[item] = 1 + nextRandom() % 97;
        value[item] = 1 + nextRandom() % 499;
    }
    pack(items, weight, value, capacity + 1, best);
    printf("%d\n%d\n", best[capacity], best[capacity / 2]);
    return 0;
}
