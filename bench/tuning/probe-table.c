/* Hash map with linear probing and tombstones under a random mix of put, get and remove. */
#include <stdio.h>

#define EMPTY 0
#define USED 1
#define DELETED 2

static int keys[200000];
static int vals[200000];
static int state[200000];
static int capacity;
static int size;
static int probes;
static int rng;

static int nextRandom(void)
{
    rng = (rng * 1103 + 12347) % 1000003;
    return rng;
}

static int hash(int key)
{
    int h = key * 40503 + key / 7;
    h = h % capacity;
    if (h < 0) {
        h = h + capacity;
    }
    return h;
}

static int isFull(void)
{
    return size >= capacity - 1;
}

static int find(int key)
{
    int i = hash(key);
    int tries = 0;
    int result = -1;
    int done = 0;
    while (!done && tries < capacity) {
        probes = probes + 1;
        if (state[i] == EMPTY) {
            done = 1;
        } else if (state[i] == USED && keys[i] == key) {
            result = i;
            done = 1;
        } else {
            i = (i + 1) % capacity;
            tries = tries + 1;
        }
    }
    return result;
}

static int contains(int key)
{
    return find(key) != -1;
}

static int get(int key, int fallback)
{
    if (contains(key)) {
        return vals[find(key)];
    }
    return fallback;
}

static int put(int key, int val)
{
    int i = find(key);
    if (i != -1) {
        vals[i] = val;
        return 1;
    }
    if (isFull()) {
        return 0;
    }
    i = hash(key);
    while (state[i] == USED) {
        i = (i + 1) % capacity;
    }
    keys[i] = key;
    vals[i] = val;
    state[i] = USED;
    size = size + 1;
    return 1;
}

static int erase(int key)
{
    int i = find(key);
    if (i == -1) {
        return 0;
    }
    state[i] = DELETED;
    size = size - 1;
    return 1;
}

int main(void)
{
    int ops;
    int range;
    int key;
    int what;
    int v;
    int sum;
    scanf("%d", &ops);
    sum = 0;
    scanf("%d", &capacity);
    scanf("%d", &range);
    scanf("%d", &rng);
    while (ops > 0) {
        key = nextRandom() % range;
        key = key * key + 11;
        what = nextRandom() % 10;
        if (what < 5) {
            v = get(key, 0);
            put(key, v + what + 1);
        } else if (what < 9) {
            sum = sum + get(key, -1);
        } else {
            erase(key);
        }
        ops = ops - 1;
    }
    printf("%d", size);
    printf(" ");
    printf("%d", sum);
    printf("\n");
    printf("%d", probes);
    printf("\n");
    return 0;
}
