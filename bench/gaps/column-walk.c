/* Unrolled down a column, the four loads differ by a constant, yet three pointers are kept up. */
#include <stdio.h>

static int a[50][70];
static int b[70][50];
static int c[50][50];

int main(void)
{
    int rounds;
    int sum;
    int i, k, r, j;
    scanf("%d", &rounds);
    for (i = 0; i < 50; i++) {
        for (k = 0; k < 70; k++) {
            a[i][k] = i + k;
            b[k][i] = i - k;
        }
    }
    for (r = 0; r < rounds; r++) {
        for (i = 0; i < 50; i++) {
            for (j = 0; j < 50; j++) {
                sum = c[i][j];
                for (k = 0; k < 70; k++) {
                    sum = sum + a[i][k] * b[k][j];
                }
                c[i][j] = sum;
            }
        }
    }
    printf("%d", c[rounds][9]);
    return 0;
}
