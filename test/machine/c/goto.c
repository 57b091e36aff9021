/* A goto out of a nested function skips the epilogues in between. */
#include <stdio.h>

int search(int limit) {
  __label__ found;
  int steps = 0;
  void visit(int n) {
    int i;
    for (i = 0; i < n; i++) { if (++steps == limit) goto found; visit(i); }
  }
  visit(5);
  return -1;
found:
  return steps;
}

int main(void) {
  int i, sum = 0;
  for (i = 1; i < 40; i += 7) sum = 3 * sum + search(i);
  printf("%d\n", sum);
  return 0;
}
