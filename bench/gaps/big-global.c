/* Past 2^24 global elements in all, an array leaves .bss for calloc, which clears every page at start-up. */
#include <stdio.h>

static int table[17000000];

int main(void)
{
    int n;
    scanf("%d", &n);
    table[n] = n;
    printf("%d", table[5]);
    return 0;
}
