/* Ackermann's function: a deep recursion with little work on each level. */
#include <stdio.h>


static int ack(int m, int n)
{
    if (m == 0) {
        return n + 1;
    }
    if (n == 0) {
        return ack(m - 1, 1);
    }
    return ack(m - 1, ack(m, n - 1));
}

int main(void)
{
    int m;
    int n;
    scanf("%d", &m);
    scanf("%d", &n);
    printf("%d", ack(m, n));
    return 0;
}
