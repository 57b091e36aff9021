/* The towers of Hanoi, with the moves counted by the result. */
#include <stdio.h>


static int hanoi(int n, int from, int to, int via)
{
    if (n == 0) {
        return 0;
    }
    return hanoi(n - 1, from, via, to) + 1 + hanoi(n - 1, via, to, from);
}

int main(void)
{
    int n;
    scanf("%d", &n);
    printf("%d", hanoi(n, 0, 2, 1));
    return 0;
}
