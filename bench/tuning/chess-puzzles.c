/* Counts queen placements on a board with broken squares, and knight's tours from a corner. */
#include <stdio.h>

static int col[30];
static int broken[30][30];
static int board[30][30];
static int dx[8] = {1, 2, 2, 1, -1, -2, -2, -1};
static int dy[8] = {2, 1, -1, -2, -2, -1, 1, 2};
static int N;
static int rows;
static int cols;
static int tours;
static int nodes;
static int longest;

static int iabs(int a)
{
    if (a < 0) {
        return 0 - a;
    }
    return a;
}

static int safe(int r, int c)
{
    int i = 0;
    int ok = 1;
    if (broken[r][c]) {
        return 0;
    }
    while (i < r && ok) {
        if (col[i] == c) {
            ok = 0;
        } else if (iabs(col[i] - c) == iabs(i - r)) {
            ok = 0;
        }
        i = i + 1;
    }
    return ok;
}

static int queens(int r)
{
    int total = 0;
    int c = 0;
    if (r == N) {
        return 1;
    }
    while (c < N) {
        if (safe(r, c)) {
            col[r] = c;
            total = total + queens(r + 1);
        }
        c = c + 1;
    }
    return total;
}

static int canGo(int x, int y)
{
    if (x < 0) {
        return 0;
    }
    if (y < 0) {
        return 0;
    }
    if (x >= rows) {
        return 0;
    }
    if (y >= cols) {
        return 0;
    }
    return board[x][y] == 0;
}

static void knight(int x, int y, int step)
{
    int k;
    nodes = nodes + 1;
    board[x][y] = step;
    if (step > longest) {
        longest = step;
    }
    if (step == rows * cols) {
        tours = tours + 1;
    } else {
        for (k = 0; k < 8; k++) {
            if (canGo(x + dx[k], y + dy[k])) {
                knight(x + dx[k], y + dy[k], step + 1);
            }
        }
    }
    board[x][y] = 0;
}

int main(void)
{
    int s;
    int i;
    scanf("%d", &N);
    scanf("%d", &rows);
    scanf("%d", &cols);
    scanf("%d", &s);
    for (i = 0; i < 5; i++) {
        s = (s * 106 + 1283) % 6075;
        broken[s % N][s / N % N] = 1;
    }
    printf("%d", queens(0));
    printf("\n");
    knight(0, 0, 1);
    printf("%d", tours);
    printf(" ");
    printf("%d", nodes);
    printf(" ");
    printf("%d", longest);
    printf("\n");
    return 0;
}
