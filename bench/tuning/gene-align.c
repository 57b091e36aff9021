/* Edit distance with traceback and longest common subsequence of a DNA string and its mutation. */
#include <stdio.h>

static int a[2001];
static int b[2001];
static int dp[1001][1001];
static int la;
static int lb;
static int z;

static int rand4(int m)
{
    z = z * 1664525 + 1013904223;
    if (z < 0) {
        return (-(z / 1024)) % m;
    }
    return (z / 1024) % m;
}

static int min2(int x, int y)
{
    if (x < y) {
        return x;
    } else {
        return y;
    }
}

static int max2(int x, int y)
{
    if (x > y) {
        return x;
    } else {
        return y;
    }
}

static int min3(int x, int y, int w)
{
    return min2(x, min2(y, w));
}

static int cost(int x, int y)
{
    if (x == y) {
        return 0;
    } else if ((x + y) % 2 == 0) {
        return 1;
    } else {
        return 2;
    }
}

static int editDistance(int gap)
{
    int i, i_end, j, j_end;
    for (i = 0, i_end = la + 1; i < i_end; i++) {
        for (j = 0, j_end = lb + 1; j < j_end; j++) {
            if (i == 0) {
                dp[i][j] = j * gap;
            } else if (j == 0) {
                dp[i][j] = i * gap;
            } else {
                dp[i][j] = min3(dp[i - 1][j] + gap, dp[i][j - 1] + gap, dp[i - 1][j - 1] + cost(a[i - 1], b[j - 1]));
            }
        }
    }
    return dp[la][lb];
}

static int countGaps(int i, int j)
{
    if (i == 0 || j == 0) {
        return i + j;
    }
    if (dp[i][j] == dp[i - 1][j - 1] + cost(a[i - 1], b[j - 1])) {
        return countGaps(i - 1, j - 1);
    }
    if (dp[i][j] == dp[i - 1][j] + 2) {
        return 1 + countGaps(i - 1, j);
    }
    return 1 + countGaps(i, j - 1);
}

static int lcs(void)
{
    int row[2][1001];
    int i;
    int j;
    int f0, f1;
    for (f0 = 0; f0 < 2; f0++) {
        for (f1 = 0; f1 < 1001; f1++) {
            row[f0][f1] = 0;
        }
    }
    i = 1;
    while (i <= la) {
        j = 1;
        while (j <= lb) {
            if (a[i - 1] == b[j - 1]) {
                row[i % 2][j] = row[(i - 1) % 2][j - 1] + 1;
            } else {
                row[i % 2][j] = max2(row[(i - 1) % 2][j], row[i % 2][j - 1]);
            }
            j = j + 1;
        }
        i = i + 1;
    }
    return row[la % 2][lb];
}

int main(void)
{
    int rate;
    int k;
    int i, i_end;
    scanf("%d", &la);
    scanf("%d", &rate);
    scanf("%d", &z);
    for (i = 0, i_end = la; i < i_end; i++) {
        a[i] = rand4(4);
    }
    for (i = 0, i_end = la; i < i_end; i++) {
        k = rand4(100);
        if (k >= rate) {
            b[lb] = a[i];
            lb = lb + 1;
        } else if (k % 3 == 0) {
            b[lb] = rand4(4);
            lb = lb + 1;
        } else if (k % 3 == 1) {
            b[lb] = a[i];
            b[lb + 1] = rand4(4);
            lb = lb + 2;
        }
    }
    printf("%d", editDistance(2));
    printf(" ");
    printf("%d", countGaps(la, lb));
    printf("\n");
    printf("%d", lcs());
    printf("\n");
    return 0;
}
