/* Makes sudoku puzzles from a shuffled pattern and solves them by backtracking. */
#include <stdio.h>

static int grid[9][9];
static int digits[9] = {1, 2, 3, 4, 5, 6, 7, 8, 9};
static int seed;
static int guesses = 0;

static int randInt(int n)
{
    seed = (seed * 2661 + 36979) % 175000;
    return seed * n / 175000;
}

static int inRow(int r, int d)
{
    int c;
    for (c = 0; c < 9; c++) {
        if (grid[r][c] == d) {
            return 1;
        }
    }
    return 0;
}

static int inColumn(int c, int d)
{
    int found = 0;
    int r = 0;
    while (r < 9 && !found) {
        if (grid[r][c] == d) {
            found = 1;
        }
        r = r + 1;
    }
    return found;
}

static int inBox(int r, int c, int d)
{
    int i, j;
    for (i = 0; i < 3; i++) {
        for (j = 0; j < 3; j++) {
            if (grid[r - r % 3 + i][c - c % 3 + j] == d) {
                return 1;
            }
        }
    }
    return 0;
}

static int allowed(int r, int c, int d)
{
    return !inRow(r, d) && !inColumn(c, d) && !inBox(r, c, d);
}

static int solve(int r, int c)
{
    int d;
    if (r == 9) {
        return 1;
    }
    if (c == 9) {
        return solve(r + 1, 0);
    }
    if (grid[r][c] != 0) {
        return solve(r, c + 1);
    }
    for (d = 1; d < 10; d++) {
        if (allowed(r, c, d)) {
            guesses = guesses + 1;
            grid[r][c] = d;
            if (solve(r, c + 1)) {
                return 1;
            }
            grid[r][c] = 0;
        }
    }
    return 0;
}

static void makePuzzle(int holes)
{
    int k;
    int t;
    int i, r, c;
    for (i = 8; i > 0; i--) {
        k = randInt(i + 1);
        t = digits[i];
        digits[i] = digits[k];
        digits[k] = t;
    }
    for (r = 0; r < 9; r++) {
        for (c = 0; c < 9; c++) {
            grid[r][c] = digits[(r * 3 + r / 3 + c) % 9];
        }
    }
    while (holes > 0) {
        k = randInt(81);
        if (grid[k / 9][k % 9] != 0) {
            grid[k / 9][k % 9] = 0;
            holes = holes - 1;
        }
    }
}

int main(void)
{
    int puzzles;
    int holes;
    int sum;
    int p, i;
    scanf("%d", &puzzles);
    scanf("%d", &holes);
    sum = 0;
    scanf("%d", &seed);
    for (p = 0; p < puzzles; p++) {
        makePuzzle(holes);
        solve(0, 0);
        for (i = 0; i < 9; i++) {
            sum = sum + grid[i][i] * (i + 1) + grid[0][i] * 100 * i;
        }
    }
    printf("%d", sum);
    printf("\n");
    printf("%d", guesses);
    printf("\n");
    return 0;
}
