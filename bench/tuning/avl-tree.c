/* AVL tree in arrays with subtree sizes: inserts random keys and asks for the k-th smallest. */
#include <stdio.h>

#define NIL -1
#define MAXNODES 100000

static int key[MAXNODES];
static int left[MAXNODES];
static int right[MAXNODES];
static int ht[MAXNODES];
static int sz[MAXNODES];
static int used;
static int rotations;
static int seed;

static int nextKey(void)
{
    seed = (seed * 1255 + 6173) % 1000039;
    return seed;
}

static int max(int a, int b)
{
    if (a > b) {
        return a;
    }
    return b;
}

static int height(int t)
{
    if (t == NIL) {
        return 0;
    }
    return ht[t];
}

static int size(int t)
{
    if (t == NIL) {
        return 0;
    }
    return sz[t];
}

static int balance(int t)
{
    if (t == NIL) {
        return 0;
    }
    return height(left[t]) - height(right[t]);
}

static void update(int t)
{
    ht[t] = 1 + max(height(left[t]), height(right[t]));
    sz[t] = 1 + size(left[t]) + size(right[t]);
}

static int newNode(int k)
{
    key[used] = k;
    left[used] = NIL;
    right[used] = NIL;
    update(used);
    used = used + 1;
    return used - 1;
}

static int rotateRight(int t)
{
    int l = left[t];
    left[t] = right[l];
    right[l] = t;
    update(t);
    update(l);
    rotations = rotations + 1;
    return l;
}

static int rotateLeft(int t)
{
    int r = right[t];
    right[t] = left[r];
    left[r] = t;
    update(t);
    update(r);
    rotations = rotations + 1;
    return r;
}

static int insert(int t, int k)
{
    if (t == NIL) {
        return newNode(k);
    }
    if (k < key[t]) {
        left[t] = insert(left[t], k);
    } else if (k > key[t]) {
        right[t] = insert(right[t], k);
    } else {
        return t;
    }
    update(t);
    if (balance(t) > 1) {
        if (balance(left[t]) < 0) {
            left[t] = rotateLeft(left[t]);
        }
        return rotateRight(t);
    } else if (balance(t) < -1) {
        if (balance(right[t]) > 0) {
            right[t] = rotateRight(right[t]);
        }
        return rotateLeft(t);
    }
    return t;
}

static int kth(int t, int k)
{
    if (t == NIL) {
        return -1;
    }
    if (k < size(left[t])) {
        return kth(left[t], k);
    }
    if (k == size(left[t])) {
        return key[t];
    }
    return kth(right[t], k - size(left[t]) - 1);
}

static int depthSum(int t, int depth)
{
    if (t == NIL) {
        return 0;
    }
    return depth + depthSum(left[t], depth + 1) + depthSum(right[t], depth + 1);
}

int main(void)
{
    int n;
    int queries;
    int root;
    int sum;
    int k;
    int i;
    scanf("%d", &n);
    scanf("%d", &queries);
    root = NIL;
    sum = 0;
    scanf("%d", &seed);
    for (i = 0; i < n; i++) {
        root = insert(root, nextKey() % 50000);
    }
    for (i = 0; i < queries; i++) {
        k = nextKey();
        sum = (sum + kth(root, k % size(root))) % 1000000;
    }
    printf("%d", size(root));
    printf(" ");
    printf("%d", height(root));
    printf(" ");
    printf("%d", rotations);
    printf("\n");
    printf("%d", sum);
    printf(" ");
    printf("%d", depthSum(root, 0));
    printf("\n");
    return 0;
}
