/* Median filter against salt-and-pepper noise, histogram equalisation, then error-diffusion dithering. */
#include <stdio.h>

static int pic[1000000];
static int pic2[1000000];
static int hist[256];
static int W;
static int H;
static int sd;

static int noise(void)
{
    sd = (sd * 1021 + 24631) % 116640;
    return sd / 9;
}

static int inside(int x, int y)
{
    return x >= 0 && y >= 0 && x < W && y < H;
}

static int at(int x, int y)
{
    return y * W + x;
}

/* The variables that median shares with its nested functions. */
struct median_frame {
    int win[9];
    int c;
};

static void insert(struct median_frame *up, int v);

static void insert(struct median_frame *up, int v)
{
    int p = up->c;
    int moving = 1;
    while (moving) {
        if (p == 0) {
            moving = 0;
        } else if (up->win[p - 1] <= v) {
            moving = 0;
        } else {
            up->win[p] = up->win[p - 1];
            p = p - 1;
        }
    }
    up->win[p] = v;
    up->c = up->c + 1;
}

static int median(int x, int y)
{
    struct median_frame fr;
    int dx;
    int dy;
    fr.c = 0;
    dy = -1;
    while (dy <= 1) {
        dx = -1;
        while (dx <= 1) {
            if (inside(x + dx, y + dy)) {
                insert(&fr, pic[at(x + dx, y + dy)]);
            }
            dx = dx + 1;
        }
        dy = dy + 1;
    }
    return fr.win[fr.c / 2];
}

static void equalise(void)
{
    int i = 0;
    float scale = 255.0f / (float) (W * H);
    int g;
    while (i < W * H) {
        hist[pic2[i]] = hist[pic2[i]] + 1;
        i = i + 1;
    }
    for (g = 1; g < 256; g++) {
        hist[g] = hist[g] + hist[g - 1];
    }
    i = 0;
    while (i < W * H) {
        pic[i] = (int) ((float) hist[pic2[i]] * scale + 0.5f);
        i = i + 1;
    }
}

static void spread(int x, int y, int err, int part)
{
    if (inside(x, y)) {
        pic[at(x, y)] = pic[at(x, y)] + err * part / 16;
    }
}

int main(void)
{
    int k;
    int old;
    int err;
    int changed = 0;
    int white = 0;
    int sum = 0;
    int y, y_end, x, x_end;
    scanf("%d", &W);
    scanf("%d", &H);
    scanf("%d", &sd);
    for (y = 0, y_end = H; y < y_end; y++) {
        for (x = 0, x_end = W; x < x_end; x++) {
            k = noise() % 100;
            if (k < 4) {
                pic[at(x, y)] = 0;
            } else if (k < 8) {
                pic[at(x, y)] = 255;
            } else {
                pic[at(x, y)] = 60 + (x * x + y * y) / 40 % 110 + k % 9;
            }
        }
    }
    for (y = 0, y_end = H; y < y_end; y++) {
        for (x = 0, x_end = W; x < x_end; x++) {
            pic2[at(x, y)] = median(x, y);
            if (pic2[at(x, y)] != pic[at(x, y)]) {
                changed = changed + 1;
            }
        }
    }
    equalise();
    for (y = 0, y_end = H; y < y_end; y++) {
        for (x = 0, x_end = W; x < x_end; x++) {
            old = pic[at(x, y)];
            if (old > 127) {
                pic[at(x, y)] = 255;
                white = white + 1;
                sum = sum + x * y;
            } else {
                pic[at(x, y)] = 0;
            }
            err = old - pic[at(x, y)];
            spread(x + 1, y, err, 7);
            spread(x - 1, y + 1, err, 3);
            spread(x, y + 1, err, 5);
            spread(x + 1, y + 1, err, 1);
        }
    }
    printf("%d", changed);
    printf("\n");
    printf("%d", white);
    printf(" ");
    printf("%d", sum);
    printf("\n");
    return 0;
}
