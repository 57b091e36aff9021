/* `digit` reads and writes no memory, so equal calls give equal results. */
#include <stdio.h>

static int tally[10];
static int last[10];

static int digit(int x, int place)
{
    int i;
    for (i = 0; i < place; i++) {
        x = x / 10;
    }
    return x % 10;
}

int main(void)
{
    int n;
    int place;
    int x;
    scanf("%d", &n);
    scanf("%d", &place);
    for (x = 0; x < n; x++) {
        tally[digit(x, place)] = tally[digit(x, place)] + 1;
        last[digit(x, place)] = x;
    }
    printf("%d", tally[3] + last[4]);
    return 0;
}
