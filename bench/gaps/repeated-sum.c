/* Integer sums may be regrouped: this is x * 8 + 2 * y, but it is done as a chain of nine additions. */
#include <stdio.h>


int main(void)
{
    int n;
    int x;
    int y;
    scanf("%d", &n);
    x = 1;
    for (y = 0; y < n; y++) {
        x = x + x + y + x + x + x + y + x + x + x;
    }
    printf("%d", x);
    return 0;
}
