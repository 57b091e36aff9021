/* The towers of Hanoi, with the moves counted in globals. */
#include <stdio.h>

static int moves;
static int height[3];

static void hanoi(int n, int from, int to, int via)
{
    if (n == 0) {
        return;
    }
    hanoi(n - 1, from, via, to);
    moves = moves + 1;
    height[from] = height[from] - 1;
    height[to] = height[to] + 1;
    hanoi(n - 1, via, to, from);
}

int main(void)
{
    int n;
    scanf("%d", &n);
    height[0] = n;
    hanoi(n, 0, 2, 1);
    printf("%d", moves + height[2]);
    return 0;
}
