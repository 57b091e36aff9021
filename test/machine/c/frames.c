/* Model-written. Variables that pointers and indices reach in ways that are easy to miss, beside ones that they don't. */

double sqrt(double);

char flags[8];

struct row { int cell[6]; };
struct big { int a[12]; };
union word { int whole; short half[2]; unsigned char byte[4]; };

int touch(int *p, int from, int to) { int s = 0; for (; from < to; from++) s += p[from]++; return s; }
int same(int x) { return x; }

int displaced(int n) {
  int before = 5, w[6], after = 7, i;
  for (i = 1; i <= 6; i++) w[i - 1] = i * n;
  for (i = -2; i < 4; i++) w[i + 2] += before;
  for (i = 300; i < 300 + n; i++) w[i - 300] ^= after;
  for (i = -300; i < n - 300; i++) w[i + 300] += 3;
  return w[0] + 2 * w[1] + 3 * w[5] + before + after;
}

int counterInside(int n) {
  int w[8];
  w[7] = 1;
  for (w[0] = 1; w[0] < 7; w[0]++) w[w[0]] = w[0] * n;
  w[w[7] - 1] = 40;
  return w[0] + w[3] + w[6];
}

int overrun(int n) {
  struct { int first[4], limit, i; } s;
  int *all = (int *)&s, k;
  s.limit = 9;
  for (s.i = 0; s.i < 4; s.i++) s.first[s.i] = n;
  for (k = 0; k < 6; k++) all[k] += k;
  return s.limit * 100 + s.i;
}

int backwards(int n) {
  int low = 1, w[5], high = 2;
  w[0] = w[1] = w[2] = w[3] = w[4] = n;
  low += touch(&w[3], -3, 2) + touch(w + n, -n, 1) + touch(&high, 0, 1);
  return low + high + w[0] + w[4];
}

int byValue(struct row r, int i) {
  int t = 3, u[2];
  u[i & 1] = 1;
  r.cell[i - 4] = 50;
  t += r.cell[i - 5] + u[i & 1];
  return t + r.cell[0] + 2 * r.cell[1];
}

int copies(int i) {
  int mark = 4;
  struct big q[2], one;
  one.a[0] = 11, one.a[11] = 12, q[0].a[0] = q[0].a[11] = 0;
  q[i + 1] = one;
  return q[0].a[0] + q[0].a[11] + mark;
}

int bytesOfScalar(int n) {
  char text[8];
  int x = 0x01020304, i, s = 0;
  union word u;
  for (i = 1; i <= n; i++) text[i] = ((char *)&x)[i - 1]++;
  ((char *)&x)[n * 5 - 18]++;
  u.whole = x;
  u.byte[n - 3] = 200;
  for (i = 0; i < n; i++) s = s * 3 + text[i + 1] + u.half[i >> 1];
  return s + x + u.byte[1] + (char)s + (unsigned short)s;
}

int acrossBranches(int n) {
  int a = 1, w[4], b = 2;
  w[0] = w[1] = w[2] = w[3] = 0;
  w[n / 2 + 1] = 5, w[(n > 0 ? 1 : -2) + 2] = 6, w[same(n) + 4] += 7;
  return a + w[0] + 10 * w[1] + 100 * w[2] + 1000 * w[3] + b;
}

int scopes(int n) {
  int s = 0;
  { int a[4], i; for (i = 0; i < n; i++) a[i] = i; s += a[1] + a[n - 1]; }
  { int x = 3, y = 4; s += touch(&y, 0, 1); s += x * y; }
  return s;
}

int narrow(short a, unsigned char b, int n) {
  short s = a;
  unsigned short u = a;
  signed char c = b;
  while (n--) s = s * 77 + c, u += s >> 3, c ^= u, b += c;
  return s + u + c + b;
}

double crowd(int n) {
  double a = 1.1, b = 2.2, c = 3.3, d = 4.4, e = 5.5, f = 6.6, g = 7.7, h = 8.8, zero = 0;
  float x = 0.3f;
  while (n--) a += sqrt(b), b += c / 3, c += same(d), d += e, e += f, f += g, g += h, h += x, x += a > zero;
  return a + b + c + d + e + f + g + h + x + (sqrt(zero - 1) != sqrt(zero - 1));
}

int switches(int n) {
  int a = 1, b = 2, c = 3, d = 4, e = 5, f = 6, g = 7, h = 8, j = 9, k = 10, l = 11, m = 12, i;
  for (i = 0; i < n; i++) {
    switch (i % 7) {
      case 0: a += same(b);
      case 1: while (c < 9 * i) c += d, e += same(f); break;
      case 2: g += h; continue;
      case 3: if (i > 20) goto out;
      case 4: j += k;
      case 5: l += same(m); break;
    }
    switch (a & 7) { case 0: b++; case 1: d++; break; case 2: f++; case 3: h++; break; case 4: k++; case 5: m++; }
  }
out:
  return a + b + c + d + e + f + g + h + j + k + l + m;
}

int grids(int n, int m) {
  int g[n][m], i, j, s = 0, w[3];
  for (i = 0; i < n; i++) for (j = 0; j < m; j++) g[i][j] = w[j % 3] = i * j - same(j);
  for (j = m - 1; j >= 0; j--) for (i = 1; i < n; i += 2) s = s * 3 + g[i][j] - g[i - 1][m - 1 - j];
  for (i = 0; i < n;) { s += g[i][1] * i; i++; s ^= g[i - 1][0] + i * m; }
  return s + w[2];
}

int distances(char *out, int n) {
  static char line[8];
  char *p = line + n;
  int off = 0, before = flags[6];
  out[line + 8 - p] = 9;
  if (off) switch (n) { case 0: n++; case 1: n *= 3; case 2: n--; case 3: n += 5; case 4: n = same(n); }
  return before + flags[6] + n;
}

int counted(unsigned n, int m) {
  static short h[12];
  int i, s = 0;
  unsigned u;
  short *p = h;
  for (i = 0; i < 12; i++) *p++ = 5;
  for (u = 0; u < n; u++) s += h[u] + 1;
  for (i = 0; i < m; i++) s += 7;
  i = 0;
  do s += 100; while (++i < m);
  for (i = 3, p = h + 11; i < 9; i++) *p-- = s;
  return s + i + h[6] + h[5];
}

int main() {
  struct row r;
  int i;
  for (i = 0; i < 6; i++) r.cell[i] = i + 1;
  printf("%d %d %d %d\n", displaced(6), counterInside(3), overrun(2), backwards(2));
  printf("%d %d %d %d\n", byValue(r, 5), copies(-1), bytesOfScalar(4), acrossBranches(-2));
  printf("%d %d %.6f\n", scopes(4), narrow(-1234, 200, 9), crowd(5));
  printf("%d %d %d\n", switches(40), grids(5, 4), distances(flags, 2));
  printf("%d %d\n", counted(0, -2), counted(12, 3));
  return 0;
}
