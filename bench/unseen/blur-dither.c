/* Softens a grey picture with a 3x3 kernel, then reduces it to four shades by error diffusion. */
#include <stdio.h>
#define MAX_WIDTH 200
#define MAX_HEIGHT 200

static int picture[MAX_HEIGHT][MAX_WIDTH];
static int result[MAX_HEIGHT][MAX_WIDTH];
static int kernel[3][3] = {{1, 2, 1}, {2, 4, 2}, {1, 2, 1}};
static int width;
static int height;
static int randomState;

static int nextRandom(void)
{
    randomState = (randomState * 75 + 74) % 65537;
    return randomState;
}

static int clamp(int value, int low, int high)
{
    if (value < low) { return low; }
    if (value > high) { return high; }
    return value;
}

static int getPixel(int row, int col)
{
    return picture[clamp(row, 0, height - 1)][clamp(col, 0, width - 1)];
}

static void addError(int row, int col, int amount)
{
    if (row >= 0 && row < height && col >= 0 && col < width) {
        result[row][col] = result[row][col] + amount;
    }
}

static void blur(void)
{
    int total, weight, row, col, dy, dx;
    for (row = 0; row < height; row++) {
        for (col = 0; col < width; col++) {
            total = 0;
            weight = 0;
            for (dy = -1; dy < 2; dy++) {
                for (dx = -1; dx < 2; dx++) {
                    total = total + getPixel(row + dy, col + dx) * kernel[dy + 1][dx + 1];
                    weight = weight + kernel[dy + 1][dx + 1];
                }
            }
            result[row][col] = total / weight;
        }
    }
}

static void dither(void)
{
    int oldValue, newValue, error, row, col;
    for (row = 0; row < height; row++) {
        for (col = 0; col < width; col++) {
            oldValue = clamp(result[row][col], 0, 255);
            newValue = (oldValue + 42) / 85 * 85;
            error = oldValue - newValue;
            result[row][col] = newValue;
            addError(row, col + 1, error * 7 / 16);
            addError(row + 1, col - 1, error * 3 / 16);
            addError(row + 1, col, error * 5 / 16);
            addError(row + 1, col + 1, error / 16);
        }
    }
}

int main(void)
{
    int shades[4] = {0, 0, 0, 0};
    int checksum = 0;
    int row, col, i;
    scanf("%d", &width);
    scanf("%d", &height);
    scanf("%d", &randomState);
    for (row = 0; row < height; row++) {
        for (col = 0; col < width; col++) {
            picture[row][col] = clamp((row + col) * 255 / (width + height) + nextRandom() % 61 - 30, 0, 255);
        }
    }
    blur();
    dither();
    for (row = 0; row < height; row++) {
        for (col = 0; col < width; col++) {
            shades[result[row][col] / 85] = shades[result[row][col] / 85] + 1;
            checksum = (checksum * 17 + result[row][col]) % 999983;
        }
    }
    for (i = 0; i < 4; i++) {
        printf("%d\n", shades[i]);
    }
    printf("%d\n", checksum);
    return 0;
}
