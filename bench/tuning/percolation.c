/* Estimates the percolation threshold of a grid with union-find. */
#include <stdio.h>

static int up[250002];
static int weight[250002];
static int opened[500][500];
static int n;
static int top;
static int bottom;
static int components;
static int rs;

static int rnd(int m)
{
    rs = 16807 * (rs % 127773) - 2836 * (rs / 127773);
    if (rs <= 0) {
        rs = rs + 2147483647;
    }
    return rs % m;
}

static int find(int x)
{
    int r;
    if (up[x] == x) {
        return x;
    }
    r = find(up[x]);
    up[x] = r;
    return r;
}

static int unite(int a, int b)
{
    a = find(a);
    b = find(b);
    if (a == b) {
        return 0;
    }
    if (weight[a] < weight[b]) {
        up[a] = b;
        weight[b] = weight[b] + weight[a];
    } else {
        up[b] = a;
        weight[a] = weight[a] + weight[b];
    }
    components = components - 1;
    return 1;
}

static int connected(int a, int b)
{
    int ra = find(a);
    int rb = find(b);
    return ra == rb;
}

static int isOpen(int r, int c)
{
    if (r < 0 || r >= n || c < 0 || c >= n) {
        return 0;
    }
    return opened[r][c];
}

/* The variables that openSite shares with its nested functions. */
struct openSite_frame {
    int r;
    int c;
    int me;
};

static void link(struct openSite_frame *up, int dr, int dc);

static void link(struct openSite_frame *up, int dr, int dc)
{
    if (isOpen(up->r + dr, up->c + dc)) {
        unite(up->me, (up->r + dr) * n + up->c + dc);
    }
}

static void openSite(int r, int c)
{
    struct openSite_frame fr;
    fr.r = r;
    fr.c = c;
    fr.me = fr.r * n + fr.c;
    opened[fr.r][fr.c] = 1;
    components = components + 1;
    if (fr.r == 0) {
        unite(fr.me, top);
    }
    if (fr.r == n - 1) {
        unite(fr.me, bottom);
    }
    link(&fr, -1, 0);
    link(&fr, 1, 0);
    link(&fr, 0, -1);
    link(&fr, 0, 1);
}

static int trial(void)
{
    int count = 0;
    int i = 0;
    int r;
    int c;
    int y, y_end, x, x_end;
    while (i < n * n + 2) {
        up[i] = i;
        weight[i] = 1;
        i = i + 1;
    }
    for (y = 0, y_end = n; y < y_end; y++) {
        for (x = 0, x_end = n; x < x_end; x++) {
            opened[y][x] = 0;
        }
    }
    components = 2;
    while (!connected(top, bottom)) {
        r = rnd(n);
        c = rnd(n);
        if (!isOpen(r, c)) {
            openSite(r, c);
            count = count + 1;
        }
    }
    return count;
}

int main(void)
{
    int trials;
    int k;
    int pieces = 0;
    float mean = 0.0f;
    int t;
    scanf("%d", &n);
    scanf("%d", &trials);
    scanf("%d", &rs);
    top = n * n;
    bottom = top + 1;
    for (t = 0; t < trials; t++) {
        k = trial();
        mean = mean + (float) k / (float) (n * n);
        pieces = pieces + components;
    }
    printf("%d", (int) (mean / (float) trials * 10000.0f));
    printf("\n");
    printf("%d", pieces);
    printf("\n");
    return 0;
}
