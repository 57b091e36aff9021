/* Places k post offices among villages on a road so that the total walk is least. */
#include <stdio.h>
#define MAXN 305
#define MAXK 35
#define INF 1000000000

static int x[MAXN];
static int pre[MAXN];
static int dp[MAXK][MAXN];
static int from[MAXK][MAXN];
static int n;
static int k;
static int seed;

static int rnd(int m) {
    seed = (seed * 1103 + 12345) % 1000003;
    return seed % m;
}

static int sum(int l, int r) {
    if (l > r) return 0;
    return pre[r] - pre[l - 1];
}

static int cost(int l, int r) {
    int mid = (l + r) / 2;
    return x[mid] * (mid - l) - sum(l, mid - 1) + sum(mid + 1, r) - x[mid] * (r - mid);
}

static int trace(int j, int i) {
    int p;
    if (j == 0) return 0;
    p = from[j][i];
    return (trace(j - 1, p) * 31 + x[(p + 1 + i) / 2]) % 1000007;
}

int main(void) {
    int c, i, j, p;
    scanf("%d", &n);
    scanf("%d", &k);
    scanf("%d", &seed);
    for (i = 1; i < n + 1; i++) {
        x[i] = x[i - 1] + 1 + rnd(60);
        pre[i] = pre[i - 1] + x[i];
    }
    for (j = 0; j < k + 1; j++)
        for (i = 0; i < n + 1; i++)
            dp[j][i] = INF;
    dp[0][0] = 0;
    for (j = 1; j < k + 1; j++)
        for (i = j; i < n + 1; i++)
            for (p = j - 1; p < i; p++)
                if (dp[j - 1][p] != INF) {
                    c = dp[j - 1][p] + cost(p + 1, i);
                    if (c < dp[j][i]) {
                        dp[j][i] = c;
                        from[j][i] = p;
                    }
                }
    printf("%d\n", dp[1][n]);
    printf("%d\n", dp[k][n]);
    printf("%d\n", trace(k, n));
    return 0;
}
