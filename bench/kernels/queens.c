/* N queens: the C counterpart of queens.cvc. */
#include <stdio.h>

static int readInt(void) {
    int value = 0;
    scanf("%d", &value);
    return value;
}

static int place(int row, int n, char *column, char *rising, char *falling) {
    int solutions = 0;
    int c;

    if (row == n)
        return 1;
    for (c = 0; c < n; c++) {
        if (!column[c] && !rising[row + c] && !falling[row - c + n]) {
            column[c] = rising[row + c] = falling[row - c + n] = 1;
            solutions += place(row + 1, n, column, rising, falling);
            column[c] = rising[row + c] = falling[row - c + n] = 0;
        }
    }
    return solutions;
}

int main(void) {
    int n = readInt();
    char column[n], rising[2 * n], falling[2 * n];
    int i;

    for (i = 0; i < n; i++)
        column[i] = 0;
    for (i = 0; i < 2 * n; i++)
        rising[i] = falling[i] = 0;
    printf("%d\n", place(0, n, column, rising, falling));
    return 0;
}
