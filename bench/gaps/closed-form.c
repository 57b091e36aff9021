/* The inner loop only adds the same amount on each trip: its result is step * n. */
#include <stdio.h>


int main(void)
{
    int rounds;
    int n;
    int total;
    int step, i;
    scanf("%d", &rounds);
    scanf("%d", &n);
    total = 0;
    for (step = 0; step < rounds; step++) {
        for (i = 0; i < n; i++) {
            total = total + step;
        }
    }
    printf("%d", total);
    return 0;
}
