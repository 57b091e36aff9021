/* Once the guards of `at` are gone, each element is still loaded up to three times a trip. */
#include <stdio.h>

static int cost[4096];
static int best[4096];

static int at(int size, int *a, int n, int i)
{
    if (i < 0 || i >= n) {
        return -1;
    }
    return a[i];
}

int main(void)
{
    int rounds;
    int n;
    int i, r;
    scanf("%d", &rounds);
    scanf("%d", &n);
    for (i = 0; i < n; i++) {
        cost[i] = i % 7;
        best[i] = 1000;
    }
    for (r = 0; r < rounds; r++) {
        for (i = 0; i < n; i++) {
            if (at(4096, cost, n, i) >= 0 && at(4096, best, n, i) >= 0 && at(4096, best, n, i) > at(4096, cost, n, i) + 500 - r) {
                best[i] = at(4096, cost, n, i) + 500 - r;
            }
        }
    }
    printf("%d", best[n - 1]);
    return 0;
}
