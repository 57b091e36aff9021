/* After selfinline, each copy tests the same depth again, and every leaf jumps out of line and back. */
#include <stdio.h>

static float walk(float x, int depth)
{
    if (depth < 0) {
        return 0.25f;
    }
    depth = depth - 1;
    x = x - walk(x, depth);
    return x - walk(x, depth);
}

int main(void)
{
    int depth;
    scanf("%d", &depth);
    printf("%d", (int) (1000.0f * walk(1.5f, depth)));
    return 0;
}
