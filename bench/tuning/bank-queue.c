/* Event simulation of customers and tellers in a bank, driven by a binary heap. */
#include <stdio.h>

#define ARRIVE 1
#define LEAVE 2

static int when[100000];
static int what[100000];
static int line[100000];
static int heapSize = 0;
static int front = 0;
static int back = 0;
static int now;
static int kind;
static int seed;

static int between(int a, int b)
{
    seed = seed * 69069 + 1;
    if (seed < 0) {
        return a + (seed / -4096) % (b - a + 1);
    }
    return a + (seed / 4096) % (b - a + 1);
}

static int parent(int i)
{
    return (i - 1) / 2;
}

static int leftChild(int i)
{
    return 2 * i + 1;
}

static int rightChild(int i)
{
    return 2 * i + 2;
}

static int empty(void)
{
    return heapSize == 0;
}

static int earlier(int i, int j)
{
    if (i >= heapSize) {
        return 0;
    }
    if (when[i] != when[j]) {
        return when[i] < when[j];
    }
    return what[i] > what[j];
}

static void exchange(int i, int j)
{
    int t;
    t = when[i];
    when[i] = when[j];
    when[j] = t;
    t = what[i];
    what[i] = what[j];
    what[j] = t;
}

static void schedule(int t, int k)
{
    int i = heapSize;
    when[i] = t;
    what[i] = k;
    heapSize = heapSize + 1;
    while (i > 0 && earlier(i, parent(i))) {
        exchange(i, parent(i));
        i = parent(i);
    }
}

static void heapify(int i)
{
    int smallest = i;
    if (earlier(leftChild(i), smallest)) {
        smallest = leftChild(i);
    }
    if (earlier(rightChild(i), smallest)) {
        smallest = rightChild(i);
    }
    if (smallest != i) {
        exchange(i, smallest);
        heapify(smallest);
    }
}

static int nextEvent(void)
{
    if (empty()) {
        return 0;
    }
    now = when[0];
    kind = what[0];
    heapSize = heapSize - 1;
    exchange(0, heapSize);
    heapify(0);
    return 1;
}

int main(void)
{
    int customers;
    int idle;
    int tellers;
    int waited;
    int longest;
    int served;
    int gaveUp;
    int d;
    scanf("%d", &customers);
    scanf("%d", &idle);
    tellers = idle;
    waited = 0;
    longest = 0;
    served = 0;
    gaveUp = 0;
    scanf("%d", &seed);
    schedule(0, ARRIVE);
    while (!empty()) {
        nextEvent();
        if (kind == ARRIVE) {
            customers = customers - 1;
            if (customers > 0) {
                d = between(0, 20);
                schedule(now + d, ARRIVE);
            }
            if (back - front > 25) {
                gaveUp = gaveUp + 1;
            } else {
                line[back] = now;
                back = back + 1;
            }
        } else if (kind == LEAVE) {
            idle = idle + 1;
            served = served + 1;
        }
        if (back - front > longest) {
            longest = back - front;
        }
        while (idle > 0 && front < back) {
            waited = waited + now - line[front];
            front = front + 1;
            idle = idle - 1;
            d = between(tellers, 19 * tellers);
            schedule(now + d, LEAVE);
        }
    }
    printf("%d", served);
    printf(" ");
    printf("%d", gaveUp);
    printf(" ");
    printf("%d", now);
    printf("\n");
    printf("%d", (int) ((float) waited / (float) served * 100.0f));
    printf(" ");
    printf("%d", longest);
    printf("\n");
    return 0;
}
