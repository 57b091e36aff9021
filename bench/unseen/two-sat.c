/* Decides random 2-SAT formulas with Tarjan's strongly connected components. */
#include <stdio.h>
#define N 4005
#define M 20005

static int first[N], nxt[M], to[M], ecnt;
static int dfn[N], low[N], col[N], stk[N], ins[N];
static int ca[M], cb[M];
static int tim, top, scc, n, m, X;

static int gen(int k){ X = (X * 1741 + 2731) % 1000003; return X % k; }
static int mn(int a, int b){ if (a < b) return a; return b; }
static int neg(int x){ if (x >= n) return x - n; return x + n; }
static int val(int x){ return col[x] < col[neg(x)]; }

static void add(int u, int v){
    ecnt = ecnt + 1;
    to[ecnt] = v; nxt[ecnt] = first[u]; first[u] = ecnt;
}

static void dfs(int u){
    int e = first[u];
    int v;
    tim = tim + 1; dfn[u] = tim; low[u] = tim;
    top = top + 1; stk[top] = u; ins[u] = 1;
    while (e != 0){
        v = to[e];
        if (dfn[v] == 0){ dfs(v); low[u] = mn(low[u], low[v]); }
        else if (ins[v]) low[u] = mn(low[u], dfn[v]);
        e = nxt[e];
    }
    if (low[u] == dfn[u]){
        scc = scc + 1;
        do {
            v = stk[top]; top = top - 1;
            ins[v] = 0; col[v] = scc;
        } while (v != u);
    }
}

static void init(void){
    int i;
    ecnt = 0; tim = 0; top = 0; scc = 0;
    for (i = 0; i < 2 * n + 2; i++){
        first[i] = 0; dfn[i] = 0; low[i] = 0; col[i] = 0; ins[i] = 0;
    }
}

int main(void){
    int T; int yes = 0; int sum = 0; int comps = 0; int fail = 0;
    int ok;
    int t, i;
    scanf("%d", &T); scanf("%d", &n); scanf("%d", &m); scanf("%d", &X);
    for (t = 1; t < T + 1; t++){
        init();
        for (i = 0; i < m; i++){
            ca[i] = gen(2 * n); cb[i] = gen(2 * n);
            add(neg(ca[i]), cb[i]);
            add(neg(cb[i]), ca[i]);
        }
        for (i = 0; i < 2 * n; i++) if (dfn[i] == 0) dfs(i);
        ok = 1;
        for (i = 0; i < n; i++) if (col[i] == col[i + n]) ok = 0;
        if (ok){
            yes = yes + 1;
            for (i = 0; i < n; i++) sum = (sum * 2 + (int) val(i)) % 998244353;
            for (i = 0; i < m; i++) if (!val(ca[i]) && !val(cb[i])) fail = fail + 1;
        }
        comps = comps + scc;
        m = m + 30; /* each formula is a little harder */
    }
    printf("%d", yes); printf(" "); printf("%d", fail); printf("\n");
    printf("%d", comps); printf("\n");
    printf("%d", sum); printf("\n");
    return 0;
}
