/* Takeuchi's function: three calls, and a fourth on their results. */
#include <stdio.h>


static int tak(int x, int y, int z)
{
    if (y < x) {
        return tak(tak(x - 1, y, z), tak(y - 1, z, x), tak(z - 1, x, y));
    }
    return z;
}

int main(void)
{
    int x;
    int y;
    int z;
    scanf("%d", &x);
    scanf("%d", &y);
    scanf("%d", &z);
    printf("%d", tak(x, y, z));
    return 0;
}
