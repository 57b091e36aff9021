/* Breadth-first search through a maze: the C counterpart of maze.cvc. */
#include <stdio.h>

static int readInt(void) {
    int value = 0;
    scanf("%d", &value);
    return value;
}

static const int rowStep[4] = {-1, 0, 1, 0};
static const int columnStep[4] = {0, 1, 0, -1};
static int seed = 1;

static int nextRandom(void) {
    seed = (seed * 1366 + 150889) % 714025;
    return seed;
}

static void search(int rows, int columns, const char *wall, int *distance, int startRow, int startColumn) {
    int queuedRow[rows * columns], queuedColumn[rows * columns];
    int head = 0, tail = 1;
    int i, direction;

    for (i = 0; i < rows * columns; i++)
        distance[i] = -1;
    distance[startRow * columns + startColumn] = 0;
    queuedRow[0] = startRow;
    queuedColumn[0] = startColumn;
    while (head < tail) {
        int row = queuedRow[head], column = queuedColumn[head];
        head++;
        for (direction = 0; direction < 4; direction++) {
            int r = row + rowStep[direction], c = column + columnStep[direction];
            if (r >= 0 && r < rows && c >= 0 && c < columns && !wall[r * columns + c]
                && distance[r * columns + c] < 0) {
                distance[r * columns + c] = distance[row * columns + column] + 1;
                queuedRow[tail] = r;
                queuedColumn[tail] = c;
                tail++;
            }
        }
    }
}

int main(void) {
    int side = readInt();
    int searches = readInt();
    char wall[side * side];
    int distance[side * side];
    int reached = 0, total = 0;
    int i, round, row, column;

    for (i = 0; i < side * side; i++)
        wall[i] = nextRandom() % 101 < 30;
    for (round = 0; round < searches; round++) {
        do {
            row = nextRandom() % side;
            column = nextRandom() % side;
        } while (wall[row * side + column]);
        search(side, side, wall, distance, row, column);
        for (i = 0; i < side * side; i++) {
            if (distance[i] >= 0) {
                reached++;
                total += distance[i];
            }
        }
    }
    printf("%d\n%d\n", reached, total);
    return 0;
}
