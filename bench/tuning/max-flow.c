/* Dinic's maximum flow on a random network kept in edge lists. */
#include <stdio.h>

#define INF 1000000000
#define MAXV 20005
#define MAXE 400005

static int first[MAXV];
static int cur[MAXV];
static int level[MAXV];
static int q[MAXV];
static int to[MAXE];
static int cap[MAXE];
static int nx[MAXE];
static int ec = 0;
static int n;
static int S;
static int T;
static int sd;

static int rnd(int m)
{
    sd = (sd * 1541 + 2957) % 1299709;
    return sd % m;
}

static int min(int a, int b)
{
    if (a < b) {
        return a;
    }
    return b;
}

static int rev(int e)
{
    if (e % 2 == 0) {
        return e + 1;
    }
    return e - 1;
}

static void arc(int u, int v, int c)
{
    to[ec] = v;
    cap[ec] = c;
    nx[ec] = first[u];
    first[u] = ec;
    ec = ec + 1;
}

static void addEdge(int u, int v, int c)
{
    if (u == v) {
        return;
    }
    arc(u, v, c);
    arc(v, u, 0);
}

static int bfs(void)
{
    int h = 0;
    int t = 1;
    int u;
    int e;
    int i, i_end;
    for (i = 0, i_end = n + 2; i < i_end; i++) {
        level[i] = -1;
    }
    level[S] = 0;
    q[0] = S;
    while (h < t) {
        u = q[h];
        h = h + 1;
        e = first[u];
        while (e != -1) {
            if (cap[e] > 0 && level[to[e]] < 0) {
                level[to[e]] = level[u] + 1;
                q[t] = to[e];
                t = t + 1;
            }
            e = nx[e];
        }
    }
    return level[T] >= 0;
}

static int dfs(int u, int f)
{
    int e;
    int d;
    if (u == T) {
        return f;
    }
    while (cur[u] != -1) {
        e = cur[u];
        if (cap[e] > 0 && level[to[e]] == level[u] + 1) {
            d = dfs(to[e], min(f, cap[e]));
            if (d > 0) {
                cap[e] = cap[e] - d;
                cap[rev(e)] = cap[rev(e)] + d;
                return d;
            }
        }
        cur[u] = nx[e];
    }
    return 0;
}

int main(void)
{
    int m;
    int u;
    int v;
    int f;
    int flow = 0;
    int phases = 0;
    int i, i_end;
    scanf("%d", &n);
    scanf("%d", &m);
    scanf("%d", &sd);
    S = n;
    T = n + 1;
    for (i = 0, i_end = n + 2; i < i_end; i++) {
        first[i] = -1;
    }
    for (i = 0; i < m; i++) {
        u = rnd(n);
        v = min(n - 1, u + rnd(n / 5));
        addEdge(u, v, 1 + rnd(100));
    }
    for (i = 0, i_end = n / 8; i < i_end; i++) {
        addEdge(S, i, 1000);
        addEdge(n - 1 - i, T, 1000);
    }
    while (bfs()) {
        phases = phases + 1;
        for (i = 0, i_end = n + 2; i < i_end; i++) {
            cur[i] = first[i];
        }
        do {
            f = dfs(S, INF);
            flow = flow + f;
        } while (f > 0);
    }
    printf("%d", flow);
    printf(" ");
    printf("%d", phases);
    printf("\n");
    return 0;
}
