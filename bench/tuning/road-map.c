/* Shortest routes between towns on an adjacency matrix: Dijkstra checked against Floyd-Warshall. */
#include <stdio.h>

#define MAX 300
#define FAR 99999999

static int road[MAX][MAX];
static int all[MAX][MAX];
static int dist[MAX];
static int previous[MAX];
static int visited[MAX];
static int towns;
static int seed;

static int dice(int sides)
{
    seed = (seed * 8121 + 28411) % 134456;
    return seed / 8 % sides;
}

static int hasRoad(int a, int b)
{
    if (a < 0 || b < 0 || a >= towns || b >= towns) {
        return 0;
    }
    return road[a][b] > 0;
}

static int closest(void)
{
    int best = -1;
    int i = 0;
    while (i < towns) {
        if (!visited[i] && dist[i] < FAR) {
            if (best == -1 || dist[i] < dist[best]) {
                best = i;
            }
        }
        i = i + 1;
    }
    return best;
}

static void dijkstra(int source)
{
    int finished = 0;
    int u;
    int i, i_end, v, v_end;
    for (i = 0, i_end = towns; i < i_end; i++) {
        dist[i] = FAR;
        visited[i] = 0;
        previous[i] = -1;
    }
    dist[source] = 0;
    while (!finished) {
        u = closest();
        if (u == -1) {
            finished = 1;
        } else {
            visited[u] = 1;
            for (v = 0, v_end = towns; v < v_end; v++) {
                if (hasRoad(u, v) && dist[u] + road[u][v] < dist[v]) {
                    dist[v] = dist[u] + road[u][v];
                    previous[v] = u;
                }
            }
        }
    }
}

static void floyd(void)
{
    int i, i_end, j, j_end, k, k_end;
    for (i = 0, i_end = towns; i < i_end; i++) {
        for (j = 0, j_end = towns; j < j_end; j++) {
            if (i == j) {
                all[i][j] = 0;
            } else if (hasRoad(i, j)) {
                all[i][j] = road[i][j];
            } else {
                all[i][j] = FAR;
            }
        }
    }
    for (k = 0, k_end = towns; k < k_end; k++) {
        for (i = 0, i_end = towns; i < i_end; i++) {
            for (j = 0, j_end = towns; j < j_end; j++) {
                if (all[i][k] + all[k][j] < all[i][j]) {
                    all[i][j] = all[i][k] + all[k][j];
                }
            }
        }
    }
}

static int hops(int v)
{
    if (previous[v] == -1) {
        return 0;
    }
    return 1 + hops(previous[v]);
}

int main(void)
{
    int percent;
    int wrong = 0;
    int total = 0;
    int totalHops = 0;
    int i, i_end, j, s, s_end, t, t_end;
    scanf("%d", &towns);
    scanf("%d", &percent);
    scanf("%d", &seed);
    for (i = 0, i_end = towns; i < i_end; i++) {
        for (j = 0; j < i; j++) {
            if (dice(100) < percent) {
                road[i][j] = 5 + dice(95);
                road[j][i] = road[i][j];
            }
        }
    }
    floyd();
    for (s = 0, s_end = towns; s < s_end; s++) {
        dijkstra(s);
        for (t = 0, t_end = towns; t < t_end; t++) {
            if (dist[t] != all[s][t]) {
                wrong = wrong + 1;
            }
            if (dist[t] < FAR) {
                total = total + dist[t];
                totalHops = totalHops + hops(t);
            }
        }
    }
    printf("%d", total);
    printf(" ");
    printf("%d", totalHops);
    printf("\n");
    printf("%d", wrong);
    printf("\n");
    return 0;
}
