/* Contest scoreboard: bubble-sorts the teams as submissions come in, then radix-sorts the penalties. */
#include <stdio.h>

static int id[10000];
static int solved[10000];
static int penalty[10000];
static int buf[10000];
static int cnt[10];
static int teams;
static int r;

static int random1(int m)
{
    r = (r * 3877 + 29573) % 139968;
    return r * m / 139968;
}

static int compare(int a, int b)
{
    if (solved[a] > solved[b]) {
        return -1;
    } else if (solved[a] < solved[b]) {
        return 1;
    } else if (penalty[a] < penalty[b]) {
        return -1;
    } else if (penalty[a] > penalty[b]) {
        return 1;
    } else if (a < b) {
        return -1;
    } else if (a > b) {
        return 1;
    } else {
        return 0;
    }
}

static int bubble(void)
{
    int swapped = 1;
    int i;
    int tmp;
    int passes = 0;
    while (swapped == 1) {
        swapped = 0;
        i = teams - 1;
        while (i > 0) {
            if (compare(id[i - 1], id[i]) > 0) {
                tmp = id[i];
                id[i] = id[i - 1];
                id[i - 1] = tmp;
                swapped = 1;
            }
            i = i - 1;
        }
        passes = passes + 1;
    }
    return passes;
}

static int digit(int v, int d)
{
    if (d == 0) {
        return v % 10;
    }
    return digit(v / 10, d - 1);
}

static void radix(void)
{
    int i;
    int k;
    int d = 0;
    while (d < 5) {
        i = 0;
        while (i < 10) {
            cnt[i] = 0;
            i = i + 1;
        }
        i = 0;
        while (i < teams) {
            cnt[digit(penalty[i], d)] = cnt[digit(penalty[i], d)] + 1;
            i = i + 1;
        }
        i = 1;
        while (i < 10) {
            cnt[i] = cnt[i] + cnt[i - 1];
            i = i + 1;
        }
        i = teams - 1;
        while (i >= 0) {
            k = digit(penalty[i], d);
            cnt[k] = cnt[k] - 1;
            buf[cnt[k]] = penalty[i];
            i = i - 1;
        }
        i = 0;
        while (i < teams) {
            penalty[i] = buf[i];
            i = i + 1;
        }
        d = d + 1;
    }
}

int main(void)
{
    int subs;
    int t;
    int h = 0;
    int i, i_end, s;
    scanf("%d", &teams);
    scanf("%d", &subs);
    scanf("%d", &r);
    for (i = 0, i_end = teams; i < i_end; i++) {
        id[i] = i;
    }
    for (s = 0; s < subs; s++) {
        t = random1(teams);
        if (random1(3) == 0) {
            solved[t] = solved[t] + 1;
            penalty[t] = penalty[t] + s / 3 + 20 * random1(4);
            bubble();
            h = h * 7 + id[0] + id[teams / 2];
        }
    }
    printf("%d", id[0]);
    printf(" ");
    printf("%d", solved[id[0]]);
    printf("\n");
    printf("%d", h);
    printf("\n");
    radix();
    printf("%d", penalty[teams / 2]);
    printf(" ");
    printf("%d", penalty[teams - 1]);
    printf("\n");
    return 0;
}
