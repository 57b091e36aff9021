/* scale(3.0, 0) is 1.0. Left as a call, it puts a multiplication into the loop's recurrence. */
#include <stdio.h>


static float scale(float x, int times)
{
    if (times < 0) {
        return 1.0f / scale(x, -times);
    }
    if (times == 0) {
        return 1.0f;
    }
    return x * scale(x, times - 1);
}

int main(void)
{
    int n;
    float gain;
    float level;
    int i;
    scanf("%d", &n);
    gain = scale(3.0f, 0);
    level = 0.0f;
    for (i = 0; i < n; i++) {
        level = gain * level + 0.5f;
    }
    printf("%d", (int) level);
    return 0;
}
