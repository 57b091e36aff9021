/* Blurs a noisy picture, finds its edges with the Sobel operator and thresholds them. */
#include <stdio.h>

static int image[512][512];
static int result[512][512];
static int gauss[3][3] = {{1, 2, 1}, {2, 4, 2}, {1, 2, 1}};
static int sobelX[3][3] = {{-1, 0, 1}, {-2, 0, 2}, {-1, 0, 1}};
static int sobelY[3][3] = {{-1, -2, -1}, {0, 0, 0}, {1, 2, 1}};
static int width;
static int height;

static int clamp(int v, int low, int high)
{
    if (v < low) {
        return low;
    }
    if (v > high) {
        return high;
    }
    return v;
}

static int absolute(int v)
{
    if (v < 0) {
        return -v;
    }
    return v;
}

static int getPixel(int x, int y)
{
    return image[clamp(y, 0, height - 1)][clamp(x, 0, width - 1)];
}

static void setPixel(int x, int y, int v)
{
    if (x >= 0 && x < width && y >= 0 && y < height) {
        result[y][x] = clamp(v, 0, 255);
    }
}

static int convolve(int rows, int cols, int *kernel, int x, int y)
{
    int sum = 0;
    int j, i;
    for (j = 0; j < rows; j++) {
        for (i = 0; i < cols; i++) {
            sum = sum + kernel[j * cols + i] * getPixel(x + i - cols / 2, y + j - rows / 2);
        }
    }
    return sum;
}

static int commit(void)
{
    int checksum = 0;
    int y, y_end, x, x_end;
    for (y = 0, y_end = height; y < y_end; y++) {
        for (x = 0, x_end = width; x < x_end; x++) {
            image[y][x] = result[y][x];
            checksum = (checksum * 17 + image[y][x]) % 65521;
        }
    }
    return checksum;
}

int main(void)
{
    int seed;
    int edges = 0;
    int y, y_end, x, x_end;
    scanf("%d", &width);
    scanf("%d", &height);
    scanf("%d", &seed);
    for (y = 0, y_end = height; y < y_end; y++) {
        for (x = 0, x_end = width; x < x_end; x++) {
            seed = (seed * 1277 + 24749) % 117128;
            setPixel(x, y, (x / 12 + y / 9) % 3 * 100 + seed % 41);
        }
    }
    commit();
    for (y = 0, y_end = height; y < y_end; y++) {
        for (x = 0, x_end = width; x < x_end; x++) {
            setPixel(x, y, convolve(3, 3, (int *) gauss, x, y) / 16);
        }
    }
    printf("%d", commit());
    printf("\n");
    for (y = 0, y_end = height; y < y_end; y++) {
        for (x = 0, x_end = width; x < x_end; x++) {
            setPixel(x, y, absolute(convolve(3, 3, (int *) sobelX, x, y)) + absolute(convolve(3, 3, (int *) sobelY, x, y)));
        }
    }
    printf("%d", commit());
    printf("\n");
    for (y = 0, y_end = height; y < y_end; y++) {
        for (x = 0, x_end = width; x < x_end; x++) {
            if (getPixel(x, y) > 200) {
                edges = edges + 1;
            }
        }
    }
    printf("%d", edges);
    printf("\n");
    return 0;
}
