/* Square roots modulo random primes with the Tonelli-Shanks algorithm. */
#include <stdio.h>
#define MAXN 46000

static int comp[MAXN];
static int pr[MAXN];
static int pc;
static int sd;

static int rnd(void) { sd = (sd * 1597 + 51749) % 244944; return sd; }
static int mul(int a, int b, int p) { return a * b % p; }

static int pw(int b, int e, int p) {
  int h;
  if (e == 0) return 1;
  h = pw(b, e / 2, p);
  h = mul(h, h, p);
  if (e % 2 == 1) h = mul(h, b, p);
  return h;
}

static int isqr(int a, int p) { return pw(a, (p - 1) / 2, p) == 1; }

static void sieve(int n) {
  int j;
  int i;
  for (i = 2; i < n; i++) if (!comp[i]) {
    pr[pc] = i; pc = pc + 1;
    j = i * i;
    while (j < n) { comp[j] = 1; j = j + i; }
  }
}

static int solve(int a, int p) {
  int q = p - 1; int s = 0; int z = 2;
  int c; int t; int r; int i; int u;
  int j;
  a = a % p;
  if (a == 0 || p == 2) return a;
  if (!isqr(a, p)) return -1;
  while (q % 2 == 0) { q = q / 2; s = s + 1; }
  while (isqr(z, p)) z = z + 1;
  c = pw(z, q, p); t = pw(a, q, p); r = pw(a, (q + 1) / 2, p);
  while (t != 1) {
    i = 0; u = t;
    do { u = mul(u, u, p); i = i + 1; } while (u != 1);
    for (j = 0; j < s - i - 1; j++) c = mul(c, c, p);
    r = mul(r, c, p);
    c = mul(c, c, p);
    t = mul(t, c, p);
    s = i;
  }
  if (p - r < r) return p - r;
  return r;
}

int main(void) {
  int n; int tc; int a; int p; int x;
  int no = 0; int bad = 0; int ans = 0;
  scanf("%d", &n); scanf("%d", &tc); scanf("%d", &sd);
  sieve(n);
  while (tc > 0) {
    tc = tc - 1;
    p = pr[rnd() % pc];
    a = rnd();
    x = solve(a, p);
    if (x == -1) no = no + 1;
    else {
      if (mul(x, x, p) != a % p) bad = bad + 1;
      ans = (ans * 131 + x) % 1000003;
    }
  }
  printf("%d", pc); printf("\n");
  printf("%d", no); printf(" "); printf("%d", bad); printf("\n");
  printf("%d", ans); printf("\n");
  return 0;
}
