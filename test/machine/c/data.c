/* Structs, unions, pointers, chars, shorts, doubles, long longs and switches. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <ctype.h>

struct point { short x, y; char tag; double weight; };
struct name { char letters[7]; };
struct row { int cells[12]; };
struct node { int key; struct node *left, *right; };
union bits { float real; int whole; unsigned char bytes[4]; };

double table[40];
int total;

struct point moved(struct point p, int by) { p.x += by; p.y -= by; p.weight *= 1.5; return p; }
int pick(struct row r, int i) { return r.cells[i - 3] + r.cells[0]; }
void rename_to(struct name *to, struct name *from) { *to = *from; }
long long widen(int a, int b) { long long wide = a; return wide * b + 1; }
int twice(int x) { return 2 * x; }
int apply(int (*f)(int), int x) { return f(f(x)); }

struct node *insert(struct node *tree, int key) {
  if (!tree) {
    tree = malloc(sizeof *tree);
    tree->key = key;
    tree->left = tree->right = 0;
  } else if (key < tree->key) tree->left = insert(tree->left, key);
  else tree->right = insert(tree->right, key);
  return tree;
}

int height(struct node *tree) {
  int left, right;
  if (!tree) return 0;
  left = height(tree->left);
  right = height(tree->right);
  return 1 + (left > right ? left : right);
}

int score(char c) {
  int points = 0;
  switch (c) {
    case 'a': points = 1; break;
    case 'b': points = 3;
    case 'c': points += 3; break;
    case 'd': return 2;
    case 'e': case 'f': points = -4; break;
    case 'h': points = 8; break;
    default: points = isdigit(c) ? c - '0' : 0;
  }
  return points;
}

int narrow(int n) {
  signed char c = n;
  unsigned char u = n;
  short s = n * 300;
  unsigned short w = n * 300;
  int i;
  for (i = 0; i < 5; i++) { c += 50; u += 70; s *= 3; w *= 5; }
  return c + u + s + w;
}

int punned(float real) { union bits b; b.real = real; b.bytes[0] ^= 1; return b.whole; }

double mixed(int a, double b, float c, int d, double e, char f, int g) {
  double sum = 0;
  while (a-- > 0) { sum += b * c - e / d + f; g += twice(g) % 7; e = -e; }
  return sum + g + (unsigned) (b * b);
}

/* More values than there are registers stay alive across the calls. */
int crowded(int n) {
  int a = n, b = n + 1, c = n * 2, d = n * 3, e = n ^ 5, f = n | 8, g = -n, h = ~n, i = n / 3, j = n % 5, k = n << 4;
  double p = n, q = p / 2, r = q / 2, s = r / 2, t = s / 2, u = t / 2, v = u / 2, w = v / 2;
  while (n-- > 0) {
    a += twice(b); b ^= c; c -= d; d += e; e ^= f; f += g; g -= h; h += i; i ^= j; j += k; k -= a;
    p += q; q -= r; r += s; s -= t; t += u; u -= v; v += w; w -= twice(1);
  }
  return a + b + c + d + e + f + g + h + i + j + k + (int) (p + q + r + s + t + u + v + w);
}

int aliased(int *p, int *q, int n) {
  int sum = 0;
  for (; n > 0; n--) { sum += *p + total; *q += n; }
  return sum;
}

int main(void) {
  struct point p;
  struct name first, second;
  struct row r;
  struct node *tree = 0;
  char *text = "badface 42h", *c;
  int i, sum = 0;
  long long wide = widen(2000000000, -7);

  p.x = 3; p.y = 4; p.tag = 'p'; p.weight = 2;
  p = moved(moved(p, 5), 100);
  printf("%d %d %c %.3f\n", p.x, p.y, p.tag, p.weight);
  strcpy(first.letters, "civicc");
  rename_to(&second, &first);
  for (i = 0; i < 12; i++) r.cells[i] = i * i;
  printf("%s %d %x %x\n", second.letters, pick(r, 9), (int) (wide >> 32), (int) wide);
  for (i = 0; i < 50; i++) tree = insert(tree, i * 37 % 101);
  for (c = text; *c; c++) sum = sum * 3 + score(*c);
  printf("%d %d %d %d %x\n", height(tree), sum, narrow(-77), apply(twice, 5), punned(1.5f));
  for (i = 1; i < 40; i++) table[i] = table[i - 1] + 1.0 / i;
  printf("%.6f %.4f %d\n", table[39], mixed(5, 2.5, 0.25f, 3, 7.0, 'A', 9), crowded(11));
  i = 1;
  printf("%d %u\n", aliased(&i, &i, 4) + aliased(&sum, &total, 3), 4000000000u / (unsigned) (sum | 1));
  return 0;
}
