/* No caller looks at the result of `note`, so its loop is dead. */
#include <stdio.h>

static int seen[64];

static int note(int k)
{
    int work = 0;
    int i;
    seen[k % 64] = seen[k % 64] + 1;
    for (i = 0; i < k; i++) {
        work = work * 3 + i;
    }
    return work;
}

int main(void)
{
    int n;
    int k;
    scanf("%d", &n);
    for (k = 0; k < n; k++) {
        note(k);
        note(n - k);
    }
    printf("%d", seen[7]);
    return 0;
}
