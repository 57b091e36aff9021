/* Both arms add 1 to j, so j is a plain counter. Untouched, it gets no pointer, no unrolling, and keeps its multiply. */
#include <stdio.h>

static int a[4000];
static int b[4000];

int main(void)
{
    int rounds;
    int n;
    int stride;
    int j;
    int i, r;
    scanf("%d", &rounds);
    scanf("%d", &n);
    scanf("%d", &stride);
    for (i = 0; i < 4000; i++) {
        a[i] = i;
    }
    for (r = 0; r < rounds; r++) {
        j = 0;
        while (j < n) {
            if (j < r) {
                j = j + 1;
            } else {
                b[j * stride + 1] = a[j] + r;
                j = j + 1;
            }
        }
    }
    printf("%d", b[2998]);
    return 0;
}
