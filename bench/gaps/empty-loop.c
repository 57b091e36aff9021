/* The inner loop computes nothing that is used, and plainly ends. */
#include <stdio.h>


int main(void)
{
    int n;
    int total;
    int i;
    int waste;
    int k;
    scanf("%d", &n);
    total = 0;
    waste = 0;
    for (k = 0; k < n; k++) {
        i = 0;
        while (i < k && i < n) {
            waste = waste + i;
            i = i + 1;
        }
        total = total + k;
    }
    printf("%d", total);
    return 0;
}
