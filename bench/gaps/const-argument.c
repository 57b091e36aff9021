/* `place` is a constant at the outer call and drops by one on each level; GCC -O3 makes a copy for each value. */
#include <stdio.h>


static int digits(int x, int place)
{
    int y = x;
    int i;
    if (place < 0) {
        return 0;
    }
    for (i = 0; i < place; i++) {
        y = y / 16;
    }
    return y % 16 + 3 * digits(x, place - 1);
}

int main(void)
{
    int n;
    int total;
    int x;
    scanf("%d", &n);
    total = 0;
    for (x = 0; x < n; x++) {
        total = total + digits(x * 7, 4);
    }
    printf("%d", total);
    return 0;
}
