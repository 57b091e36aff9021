/* The ways in which a stack slot can be reached other than by its own loads and stores. */
#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>

jmp_buf back;
int *kept;

void bump(int *p) { *p += 1; }
void bump_kept(void) { *kept += 10; }

int address_of_local(int n) {
  int x = n, y = 2 * n, i;
  kept = &y;
  for (i = 0; i < 3; i++) { bump(&x); bump_kept(); x += y; }
  return x + y;
}

int address_of_parameter(int a, int b, int c, int d, int e) { bump(&b); bump(&e); return a + b + c + d + e; }

int backwards(int i) {
  int a[4], *p = &a[3];
  a[0] = 1; a[1] = 2; a[2] = 3; a[3] = 4;
  p[-i] = 50;
  return a[0] * a[1] + a[2];
}

int with_alloca(int n) {
  int i, sum = 0, *cells = __builtin_alloca(n * sizeof(int));
  for (i = 0; i < n; i++) { cells[i] = i; bump(cells + i); }
  for (i = 0; i < n; i++) sum += cells[i];
  return sum;
}

int variable_length(int n) {
  int i, sum = 0;
  for (i = 1; i <= n; i++) { int cells[i]; cells[i - 1] = i; bump(&cells[i - 1]); sum += cells[i - 1]; }
  return sum;
}

double variadic(int n, ...) {
  va_list rest;
  double sum = 0;
  va_start(rest, n);
  while (n-- > 0) { sum += va_arg(rest, int); sum *= va_arg(rest, double); }
  va_end(rest);
  return sum;
}

void give_up(int n) { int i, sum = 0; for (i = 0; i < n; i++) { bump_kept(); sum += i; } longjmp(back, sum + 1); }

int jumping(void) {
  volatile int tries = 0;
  static int counter;
  kept = &counter;
  if (setjmp(back) < 7) { tries++; give_up(tries); }
  return tries * 1000 + counter;
}

int counted(int n) { volatile int v = 0; while (n--) v += n; return v; }

int nested(int n) {
  int sum = 0, i;
  void add(int x) { int scale(void) { return x * n; } sum += scale(); }
  void add_twice(int x) { add(x); add(x); }
  for (i = 0; i < 4; i++) { add_twice(i); sum++; }
  return sum;
}

int computed_goto(int n) {
  static void *labels[] = { &&even, &&odd };
  int steps = 0;
again:
  if (n == 1) return steps;
  steps++;
  goto *labels[n & 1];
even: n /= 2; goto again;
odd: n = 3 * n + 1; goto again;
}

int large_frame(int n) { int cells[20000], i; for (i = 0; i < 20000; i += 999) cells[i] = i + n; return cells[19980]; }

int main(void) {
  int round, sum = 0;
  for (round = 1; round < 4; round++) {
    printf("%d %d %d ", address_of_local(round), address_of_parameter(1, 2, 3, 4, round), backwards(round));
    printf("%d %d %.2f ", with_alloca(round + 5), variable_length(round), variadic(3, 1, 0.5, round, 2.0, 3, 1.5));
    printf("%d %d %d %d %d\n", jumping(), counted(round + 9), nested(round), computed_goto(26 + round), large_frame(round));
    sum += round;
  }
  return sum;
}
