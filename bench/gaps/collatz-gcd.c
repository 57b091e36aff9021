/* Collatz chains and greatest common divisors: short loops around a branch or a division. */
#include <stdio.h>


static int gcd(int a, int b)
{
    if (b == 0) {
        return a;
    }
    return gcd(b, a % b);
}

static int steps(int n)
{
    int count = 0;
    while (n != 1) {
        if (n % 2 == 0) {
            n = n / 2;
        } else {
            n = 3 * n + 1;
        }
        count = count + 1;
    }
    return count;
}

int main(void)
{
    int limit;
    int total;
    int n;
    scanf("%d", &limit);
    total = 0;
    for (n = 1; n < limit; n++) {
        total = total + gcd(n, steps(n));
    }
    printf("%d", total);
    return 0;
}
