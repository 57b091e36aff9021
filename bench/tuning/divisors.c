/* Sieves smallest prime factors, then counts amicable numbers, Goldbach pairs and coprime pairs. */
#include <stdio.h>

static int spf[2000001];
static int primes[200000];
static int np = 0;
static int limit;

static void sieve(void)
{
    int i = 2;
    int j;
    while (i <= limit) {
        if (spf[i] == 0) {
            primes[np] = i;
            np = np + 1;
            j = i;
            while (j <= limit) {
                if (spf[j] == 0) {
                    spf[j] = i;
                }
                j = j + i;
            }
        }
        i = i + 1;
    }
}

static int isPrime(int x)
{
    if (x < 2 || x > limit) {
        return 0;
    }
    return spf[x] == x;
}

static int ipow(int b, int e)
{
    if (e == 0) {
        return 1;
    }
    return b * ipow(b, e - 1);
}

static int gcd(int a, int b)
{
    if (b == 0) {
        return a;
    }
    return gcd(b, a % b);
}

static int sigma(int x)
{
    int res = 1;
    int p;
    int e;
    while (x > 1) {
        p = spf[x];
        e = 0;
        while (x % p == 0) {
            x = x / p;
            e = e + 1;
        }
        res = res * ((ipow(p, e + 1) - 1) / (p - 1));
    }
    return res;
}

static int goldbach(int x)
{
    int k = 0;
    int found = 0;
    while (!found && k < np) {
        if (isPrime(x - primes[k])) {
            found = 1;
        } else {
            k = k + 1;
        }
    }
    return primes[k];
}

int main(void)
{
    int q;
    int seed;
    int s;
    int a;
    int amicable = 0;
    int abundant = 0;
    int worst = 0;
    int coprime = 0;
    int i, i_end;
    scanf("%d", &limit);
    scanf("%d", &q);
    scanf("%d", &seed);
    sieve();
    for (i = 2, i_end = limit + 1; i < i_end; i++) {
        s = sigma(i) - i;
        if (s > i) {
            abundant = abundant + 1;
        }
        if (s != i && s <= limit && sigma(s) - s == i) {
            amicable = amicable + i;
        }
    }
    for (i = 4, i_end = limit + 1; i < i_end; i += 2) {
        if (goldbach(i) > worst) {
            worst = goldbach(i);
        }
    }
    for (i = 0; i < q; i++) {
        seed = (seed * 741 + 66037) % 312500;
        a = seed / 3 % limit + 1;
        if (gcd(a, ipow(i, 2) + 1) == 1) {
            coprime = coprime + 1;
        }
    }
    printf("%d", np);
    printf(" ");
    printf("%d", abundant);
    printf(" ");
    printf("%d", amicable);
    printf("\n");
    printf("%d", worst);
    printf(" ");
    printf("%d", coprime);
    printf("\n");
    return 0;
}
