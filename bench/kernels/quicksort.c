/* Quicksort: the C counterpart of quicksort.cvc. */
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

static void sort(int *a, int low, int high) {
    int pivot = a[(low + high) / 2];
    int i = low, j = high;

    while (i <= j) {
        while (a[i] < pivot)
            i++;
        while (a[j] > pivot)
            j--;
        if (i <= j) {
            int swapped = a[i];
            a[i++] = a[j];
            a[j--] = swapped;
        }
    }
    if (low < j)
        sort(a, low, j);
    if (i < high)
        sort(a, i, high);
}

int main(void) {
    int n = readInt();
    int a[n];
    int checksum = 0;
    int i;

    for (i = 0; i < n; i++)
        a[i] = nextRandom();
    sort(a, 0, n - 1);
    for (i = 0; i < n; i++)
        checksum = (checksum * 31 + a[i]) % 1000003;
    printf("%d\n%d\n", a[n / 2], checksum);
    return 0;
}
