/* Nested functions: the counterpart of nested.cvc, with the nested functions of GNU C. */
#include <stdio.h>

static int readInt(void) {
    int value = 0;
    scanf("%d", &value);
    return value;
}

static int seed = 1;

static int nextRandom(void) {
    seed = (seed * 1366 + 150889) % 714025;
    return seed;
}

static int countSubsets(int n, const int *item, int target) {
    int sum = 0, found = 0;

    void search(int next) {
        void take(int i) {
            sum += item[i];
            search(i + 1);
            sum -= item[i];
        }
        int i;

        if (sum == target)
            found++;
        for (i = next; i < n; i++)
            if (sum + item[i] <= target)
                take(i);
    }

    search(0);
    return found;
}

static void heapsort(int n, int *a) {
    int size = n;
    int node;

    void swap(int i, int j) {
        int old = a[i];
        a[i] = a[j];
        a[j] = old;
    }

    void siftDown(int node) {
        int largest = node;

        void consider(int child) {
            if (child < size && a[child] > a[largest])
                largest = child;
        }

        consider(2 * node + 1);
        consider(2 * node + 2);
        if (largest != node) {
            swap(node, largest);
            siftDown(largest);
        }
    }

    for (node = n / 2 - 1; node >= 0; node--)
        siftDown(node);
    while (size > 1) {
        size--;
        swap(0, size);
        siftDown(0);
    }
}

int main(void) {
    int searched = readInt();
    int sorted = readInt();
    int item[searched], a[sorted];
    int total = 0, checksum = 0;
    int i;

    for (i = 0; i < searched; i++) {
        item[i] = 1 + nextRandom() % 47;
        total += item[i];
    }
    for (i = 0; i < sorted; i++)
        a[i] = nextRandom();
    heapsort(sorted, a);
    for (i = 0; i < sorted; i++)
        checksum = (checksum * 31 + a[i]) % 1000003;
    printf("%d\n%d\n", countSubsets(searched, item, total / 2), checksum);
    return 0;
}
