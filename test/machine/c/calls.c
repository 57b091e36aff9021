/* Leaves that go in line, results that only some callers read, and loops that one branch can end. */
#include <stdio.h>

int total, table[12];
long long last;

static int min(int a, int b) { return a < b ? a : b; }
static int min3(int a, int b, int c) { return min(a, min(b, c)); }
static double halve(double x) { return x > 4 ? x / 2 : x; }
static long long widen(int x) { return last = (long long)x << 30; }
static void count(int *p) { *p += ++total; }
static long long passed_on(int x) { return x > 3 ? passed_on(x - 1) : widen(x + 9); }
static long long through_pointer(int x) { return (long long)x << 33; }
long long (*pointer)(int) = through_pointer;

static int sum_below(int n) {
  int i, sum = 0;
  for (i = 0; i < n; i++) sum += table[i] * i + (table[i] >> 2) - (table[i] & 5);
  return sum;
}

/* The values of the caller outlive calls that leave most registers alone. */
int across_calls(int n) {
  int i, a = 1, b = 2, c = 3, own = 0;
  double d = 100;
  for (i = 0; i < n; i++) {
    a += min3(b, c, i);
    b += sum_below(i) + a;
    c ^= b + (int)(widen(i) >> 32);
    d = halve(d) + i;
    count(&own);
  }
  return a + b + c + own + (int)d;
}

/* The first trip runs whatever the bound is, and the counter may wrap on it. */
int trips(unsigned i, unsigned end) {
  int *p = table, sum = 0;
  do sum += *p++; while (++i < end);
  return sum;
}

int signed_trips(int i, int end) {
  int sum = 0;
  do sum += i; while (++i < end);
  return sum * 100 + i;
}

/* Only the functions that call nested ones share their frames. */
int nested(int a) {
  int x = 1;
  int middle(int b) {
    int u = b, v = 2;
    int inner(int c) { u += c; x += v; return a; }
    v = 7;
    return inner(3) + u;
  }
  int sibling(void) { int q = 1, r = 2; count(&r); return middle(q) + r; }
  a = sibling();
  return a + x;
}

int main(void) {
  int i;
  for (i = 0; i < 12; i++) table[i] = i * i + 1;
  printf("%d %d %d\n", across_calls(9), (int)(passed_on(6) >> 32), (int)(pointer(5) >> 32));
  printf("%d %d %d %d\n", trips(0, 5), trips(5, 5), trips(9, 2), trips(-1, 4));
  printf("%d\n", nested(4));
  printf("%d %d %d\n", signed_trips(-3, 4), signed_trips(7, -7), signed_trips(2, 3));
  return 0;
}
