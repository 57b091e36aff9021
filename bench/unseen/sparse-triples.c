/* Keeps a sparse matrix as sorted (row, column, value) triples and repeats A = A + shifted transpose of A. */
#include <stdio.h>
#define MAXTERMS 40000
#define MAXDIM 1000

static int a[MAXTERMS][3];
static int b[MAXTERMS][3];
static int c[MAXTERMS][3];
static int start[MAXDIM];
static int dim;
static int s;

static int gen(void) {
  s = (s * 421 + 54773) % 259200;
  return s / 7;
}

static void put(int m, int t[][3], int pos, int r, int col, int v) {
  if (pos < m) {
    t[pos][0] = r;
    t[pos][1] = col;
    t[pos][2] = v;
  }
}

static int compare(int p, int q) {
  if (p < q) return -1;
  else if (p == q) return 0;
  else return 1;
}

/* b = transpose of a, with its rows rotated by shift */
static void transpose(int len, int shift) {
  int i = 0;
  int r;
  int t;
  int pos = 0;
  while (i < dim) { start[i] = 0; i = i + 1; }
  i = 0;
  while (i < len) {
    r = (a[i][1] + shift) % dim;
    start[r] = start[r] + 1;
    i = i + 1;
  }
  i = 0;
  while (i < dim) { t = start[i]; start[i] = pos; pos = pos + t; i = i + 1; }
  i = 0;
  while (i < len) {
    r = (a[i][1] + shift) % dim;
    put(MAXTERMS, b, start[r], r, a[i][0], a[i][2]);
    start[r] = start[r] + 1;
    i = i + 1;
  }
}

/* c = a + b modulo 7, returns the number of terms */
static int add(int len) {
  int i = 0;
  int j = 0;
  int k = 0;
  int order;
  int v;
  int done = 0;
  while (!done) {
    if (i >= len && j >= len) done = 1;
    else {
      if (i >= len) order = 1;
      else if (j >= len) order = -1;
      else {
        order = compare(a[i][0], b[j][0]);
        if (order == 0) order = compare(a[i][1], b[j][1]);
      }
      if (order == -1) { put(MAXTERMS, c, k, a[i][0], a[i][1], a[i][2]); i = i + 1; k = k + 1; }
      else if (order == 1) { put(MAXTERMS, c, k, b[j][0], b[j][1], b[j][2]); j = j + 1; k = k + 1; }
      else {
        v = (a[i][2] + b[j][2]) % 7;
        if (v != 0) { put(MAXTERMS, c, k, a[i][0], a[i][1], v); k = k + 1; }
        i = i + 1;
        j = j + 1;
      }
    }
  }
  return k;
}

int main(void) {
  int rounds;
  int len = 0;
  int i = 0;
  int j, p;
  int h = 0;
  scanf("%d", &dim);
  scanf("%d", &rounds);
  scanf("%d", &s);
  while (i < dim) {
    j = gen() % dim;
    while (j < dim) {
      put(MAXTERMS, a, len, i, j, gen() % 6 + 1);
      len = len + 1;
      j = j + 1 + gen() % dim;
    }
    i = i + 1;
  }
  while (rounds > 0 && 2 * len <= MAXTERMS) {
    transpose(len, gen() % dim);
    len = add(len);
    for (p = 0; p < len; p++) put(MAXTERMS, a, p, c[p][0], c[p][1], c[p][2]);
    printf("%d\n", len);
    rounds = rounds - 1;
  }
  for (p = 0; p < len; p++) h = (h * 13 + a[p][0] * a[p][2] + a[p][1]) % 100003;
  printf("%d\n", h);
  return 0;
}
