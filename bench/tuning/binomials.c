/* Answers binomial and Catalan queries modulo 998244353, with multiplication by doubling. */
#include <stdio.h>

#define MOD 998244353

static int fact[1000001];
static int ifact[1000001];
static int N;
static int seed;

static int rnd(int lo, int hi)
{
    seed = (seed * 421 + 54773) % 259200;
    return lo + seed % (hi - lo + 1);
}

static int addmod(int a, int b)
{
    if (a + b >= MOD) {
        return a + b - MOD;
    }
    return a + b;
}

static int submod(int a, int b)
{
    return addmod(a, MOD - b);
}

static int mulmod(int a, int b)
{
    int res = 0;
    while (b > 0) {
        if (b % 2 == 1) {
            res = addmod(res, a);
        }
        a = addmod(a, a);
        b = b / 2;
    }
    return res;
}

static int power(int a, int e)
{
    int half;
    if (e == 0) {
        return 1;
    }
    half = power(a, e / 2);
    if (e % 2 == 0) {
        return mulmod(half, half);
    }
    return mulmod(mulmod(half, half), a);
}

static int inverse(int a)
{
    return power(a, MOD - 2);
}

static int C(int n, int k)
{
    if (k < 0 || k > n) {
        return 0;
    }
    return mulmod(fact[n], mulmod(ifact[k], ifact[n - k]));
}

static int catalan(int n)
{
    return submod(C(2 * n, n), C(2 * n, n + 1));
}

static void precompute(void)
{
    int i, i_end;
    fact[0] = 1;
    for (i = 1, i_end = N + 1; i < i_end; i++) {
        fact[i] = mulmod(fact[i - 1], i);
    }
    ifact[N] = inverse(fact[N]);
    for (i = N; i > 0; i--) {
        ifact[i - 1] = mulmod(ifact[i], i);
    }
}

int main(void)
{
    int q;
    int a;
    int b;
    int kind;
    int ans = 0;
    int i;
    scanf("%d", &N);
    scanf("%d", &q);
    scanf("%d", &seed);
    precompute();
    for (i = 0; i < q; i++) {
        kind = rnd(1, 7);
        a = rnd(1, N);
        b = rnd(0, a + 5);
        if (kind <= 4) {
            ans = addmod(ans, C(a, b));
        } else if (kind <= 6) {
            ans = addmod(ans, catalan(a / 2));
        } else {
            ans = submod(ans, power(2, b));
        }
    }
    printf("%d", fact[N]);
    printf("\n");
    printf("%d", ans);
    printf("\n");
    return 0;
}
