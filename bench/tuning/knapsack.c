/* Knapsack solved top-down with a memo and bottom-up, and the number of ways to fill the bag exactly. */
#include <stdio.h>

#define M 1000000007

static int w[205];
static int v[205];
static int memo[205][5005];
static int best[100005];
static int ways[100005];
static int n;
static int W;
static int s;
static int calls;

static int gen(void)
{
    s = (s * 171) % 30269;
    return s;
}

static int mx(int a, int b)
{
    if (a > b) {
        return a;
    }
    return b;
}

static int go(int i, int left)
{
    int res;
    int take;
    calls = calls + 1;
    if (i == n) {
        return 0;
    }
    if (memo[i][left] != -1) {
        return memo[i][left];
    }
    res = go(i + 1, left);
    if (w[i] <= left) {
        take = go(i + 1, left - w[i]);
        res = mx(res, take + v[i]);
    }
    memo[i][left] = res;
    return res;
}

static int table(void)
{
    int c;
    int i, i_end;
    ways[0] = 1;
    for (i = 0, i_end = n; i < i_end; i++) {
        c = W;
        while (c >= w[i]) {
            best[c] = mx(best[c], best[c - w[i]] + v[i]);
            ways[c] = (ways[c] + ways[c - w[i]]) % M;
            c = c - 1;
        }
    }
    return best[W];
}

int main(void)
{
    int left;
    int items;
    int x;
    int y;
    int i, i_end, j, j_end;
    scanf("%d", &n);
    scanf("%d", &W);
    scanf("%d", &s);
    for (i = 0, i_end = n; i < i_end; i++) {
        w[i] = gen() % 70 + 3;
        v[i] = w[i] * 2 + gen() % 60;
    }
    for (i = 0, i_end = n + 1; i < i_end; i++) {
        for (j = 0, j_end = W + 1; j < j_end; j++) {
            memo[i][j] = -1;
        }
    }
    printf("%d", go(0, W));
    printf(" ");
    printf("%d", table());
    printf("\n");
    left = W;
    items = 0;
    for (i = 0, i_end = n; i < i_end; i++) {
        x = go(i, left);
        y = go(i + 1, left);
        if (x != y) {
            items = items + 1;
            left = left - w[i];
        }
    }
    printf("%d", items);
    printf(" ");
    printf("%d", left);
    printf("\n");
    printf("%d", ways[W]);
    printf("\n");
    return 0;
}
