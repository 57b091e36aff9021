/* Makes up random formulas as token lists and evaluates them by recursive descent. */
#include <stdio.h>

static int tok[100000];
static int ntok;
static int seed;
static int value[4];
static int divzero;

static int rnd(int n)
{
    seed = seed * 1103515245 + 12345;
    if (seed < 0) {
        seed = -(seed + 1);
    }
    return seed / 256 % n;
}

static void put(int t)
{
    tok[ntok] = t;
    ntok = ntok + 1;
}

static void generate(int depth)
{
    int r = rnd(10);
    if (depth == 0 || r == 0) {
        if (rnd(2) == 0) {
            put(rnd(100));
        } else {
            put(100 + rnd(4));
        }
    } else if (r < 4) {
        put(204);
        generate(depth - 1);
        put(200 + rnd(2));
        generate(depth - 1);
        put(205);
    } else if (r == 4) {
        put(201);
        generate(depth - 1);
    } else {
        generate(depth - 1);
        put(200 + rnd(4));
        generate(depth - 1);
    }
}

/* The variables that evaluate shares with its nested functions. */
struct evaluate_frame {
    int pos;
};

static int peek(struct evaluate_frame *up);
static int next(struct evaluate_frame *up);
static int factor(struct evaluate_frame *up);
static int term(struct evaluate_frame *up);
static int sum(struct evaluate_frame *up);

static int peek(struct evaluate_frame *up)
{
    if (up->pos >= ntok) {
        return 999;
    }
    return tok[up->pos];
}

static int next(struct evaluate_frame *up)
{
    int t = peek(up);
    up->pos = up->pos + 1;
    return t;
}

static int factor(struct evaluate_frame *up)
{
    int t = next(up);
    int v = 0;
    if (t < 100) {
        v = t;
    } else if (t < 200) {
        v = value[t - 100];
    } else if (t == 201) {
        v = -factor(up);
    } else if (t == 204) {
        v = sum(up);
        next(up);
    }
    return v;
}

static int term(struct evaluate_frame *up)
{
    int v = factor(up);
    int w;
    while (peek(up) == 202 || peek(up) == 203) {
        if (next(up) == 202) {
            w = factor(up);
            v = v * w % 10007;
        } else {
            w = factor(up);
            if (w != 0) {
                v = v / w;
            } else {
                divzero = divzero + 1;
            }
        }
    }
    return v;
}

static int sum(struct evaluate_frame *up)
{
    int v = term(up);
    int more = 1;
    while (more) {
        if (peek(up) == 200) {
            next(up);
            v = v + term(up);
        } else if (peek(up) == 201) {
            next(up);
            v = v - term(up);
        } else {
            more = 0;
        }
    }
    return v;
}

static int evaluate(int start)
{
    struct evaluate_frame fr;
    fr.pos = start;
    return sum(&fr);
}

int main(void)
{
    int formulas;
    int points;
    int total;
    int v;
    int f, p;
    scanf("%d", &formulas);
    scanf("%d", &points);
    total = 0;
    scanf("%d", &seed);
    for (f = 0; f < formulas; f++) {
        ntok = 0;
        generate(5);
        put(999);
        for (p = 0; p < points; p++) {
            value[0] = p;
            value[1] = p * p;
            value[2] = f - p;
            value[3] = 7;
            v = evaluate(0);
            total = total * 3 + v;
        }
    }
    printf("%d", total);
    printf("\n");
    printf("%d", divzero);
    printf("\n");
    return 0;
}
