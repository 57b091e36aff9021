/* Dijkstra's shortest paths: the C counterpart of dijkstra.cvc. */
#include <stdio.h>

static int readInt(void) {
    int value = 0;
    scanf("%d", &value);
    return value;
}

#define FAR 1000000000

static int seed = 1;

static int nextRandom(void) {
    seed = (seed * 1366 + 150889) % 714025;
    return seed;
}

static void shortestPaths(int n, const int *edge, int source, int *distance) {
    char settled[n];
    int round, node;

    for (node = 0; node < n; node++) {
        settled[node] = 0;
        distance[node] = FAR;
    }
    distance[source] = 0;
    for (round = 0; round < n; round++) {
        int nearest = -1, least = FAR;
        const int *row;
        for (node = 0; node < n; node++) {
            if (!settled[node] && distance[node] < least) {
                nearest = node;
                least = distance[node];
            }
        }
        if (nearest < 0)
            return;
        settled[nearest] = 1;
        row = edge + nearest * n;
        for (node = 0; node < n; node++)
            if (row[node] > 0 && least + row[node] < distance[node])
                distance[node] = least + row[node];
    }
}

int main(void) {
    int n = readInt();
    int sources = readInt();
    int edge[n * n], distance[n];
    int total = 0, longest = 0;
    int from, to, source, node;

    for (from = 0; from < n; from++) {
        for (to = 0; to < n; to++) {
            int length = nextRandom() % 397;
            edge[from * n + to] = length > 100 ? 0 : length;
        }
    }
    for (source = 0; source < sources; source++) {
        shortestPaths(n, edge, source, distance);
        for (node = 0; node < n; node++) {
            if (distance[node] < FAR) {
                total += distance[node];
                if (distance[node] > longest)
                    longest = distance[node];
            }
        }
    }
    printf("%d\n%d\n", total, longest);
    return 0;
}
