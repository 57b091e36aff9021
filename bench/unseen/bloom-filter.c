/* Counting Bloom filter: adds and removes keys, then measures the 0 positive rate. */
#include <stdio.h>

#define MAX_SLOTS 50000
#define MAX_KEYS 10000

static int counters[MAX_SLOTS];
static int keys[MAX_KEYS];
static int num_slots;
static int num_hashes;
static int rng_state;

static int next_random(void)
{
    rng_state = (rng_state * 2011 + 7919) % 999979;
    return rng_state;
}

/* djb2 over the decimal digits */
static int hash_one(int key)
{
    int h = 5381;
    while (key > 0)
    {
        h = (h * 33 + key % 10) % 1000003;
        key = key / 10;
    }
    return h;
}

static int hash_two(int key)
{
    int low = key % 1024;
    int high = key / 1024;
    return (low * 40503 + high * 9973) % 65521 + 1;
}

static int slot_of(int key, int i)
{
    return (hash_one(key) + i * hash_two(key)) % num_slots;
}

static void update(int key, int delta)
{
    int slot;
    int i;
    for (i = 0; i < num_hashes; i++)
    {
        slot = slot_of(key, i);
        if (counters[slot] + delta >= 0)
            counters[slot] = counters[slot] + delta;
    }
}

static int maybe_contains(int key)
{
    int present = 1;
    int i = 0;
    while (i < num_hashes && present == 1)
    {
        if (counters[slot_of(key, i)] == 0)
            present = 0;
        i = i + 1;
    }
    return present;
}

int main(void)
{
    int num_keys;
    int num_queries;
    int found = 0;
    int wrong = 0;
    int used = 0;
    int k = 0;
    float load;
    int i;

    scanf("%d", &num_keys);
    scanf("%d", &num_queries);
    scanf("%d", &num_slots);
    scanf("%d", &num_hashes);
    scanf("%d", &rng_state);
    load = (float) num_keys / (float) num_slots;

    /* stored keys are even, so an odd key is never really there */
    for (i = 0; i < num_keys; i++)
    {
        keys[i] = next_random() * 2;
        update(keys[i], 1);
    }
    while (k < num_keys)
    {
        update(keys[k], -1);
        k = k + 4;
    }
    for (i = 0; i < num_keys; i++)
        if (maybe_contains(keys[i]))
            found = found + 1;
    for (i = 0; i < num_queries; i++)
        if (maybe_contains(next_random() * 2 + 1))
            wrong = wrong + 1;
    for (i = 0; i < num_slots; i++)
        if (counters[i] != 0)
            used = used + 1;

    printf("%d", found); printf(" "); printf("%d", wrong); printf("\n");
    printf("%d", used); printf("\n");
    printf("%f", 100.0f * (float) wrong / (float) num_queries); printf("\n");
    return 0;
}
