/* Longest repeated substring by binary search on the length, rolling hashes and chained buckets. */
#include <stdio.h>

#define MAXN 500005
#define P 1000003
#define B 131
#define NB 2048

static int s[MAXN];
static int hv[MAXN];
static int nxt[MAXN];
static int head[NB];
static int n;
static int x;
static int where;
static int collisions;

static int rnd(void)
{
    x = x * 214013 + 2531011;
    return (x / 65536 % 32768 + 32768) % 32768;
}

static int pw(int b, int e)
{
    int r = 1;
    while (e > 0) {
        r = r * b % P;
        e = e - 1;
    }
    return r;
}

static int same(int a, int b, int len)
{
    int k = 0;
    int ok = 1;
    while (k < len && ok) {
        if (s[a + k] != s[b + k]) {
            ok = 0;
        }
        k = k + 1;
    }
    return ok;
}

static int check(int len)
{
    int h = 0;
    int i;
    int j;
    int top = pw(B, len - 1);
    int b, k;
    for (b = 0; b < NB; b++) {
        head[b] = -1;
    }
    for (k = 0; k < len; k++) {
        h = (h * B + s[k]) % P;
    }
    i = 0;
    while (i + len <= n) {
        j = head[h % NB];
        while (j != -1) {
            if (hv[j] == h) {
                if (same(i, j, len)) {
                    where = j;
                    return 1;
                }
                collisions = collisions + 1;
            }
            j = nxt[j];
        }
        hv[i] = h;
        nxt[i] = head[h % NB];
        head[h % NB] = i;
        h = ((h - s[i] * top) % P + P) % P;
        h = (h * B + s[i + len]) % P;
        i = i + 1;
    }
    return 0;
}

int main(void)
{
    int t;
    int lo;
    int hi;
    int mid;
    int i, i_end;
    scanf("%d", &n);
    scanf("%d", &t);
    scanf("%d", &x);
    while (t > 0) {
        t = t - 1;
        for (i = 0, i_end = n; i < i_end; i++) {
            s[i] = 97 + rnd() % (2 + t);
        }
        lo = 0;
        hi = n - 1;
        while (lo < hi) {
            mid = (lo + hi + 1) / 2;
            if (check(mid)) {
                lo = mid;
            } else {
                hi = mid - 1;
            }
        }
        printf("%d", lo);
        printf(" ");
        printf("%d", where);
        printf("\n");
    }
    printf("%d", collisions);
    printf("\n");
    return 0;
}
