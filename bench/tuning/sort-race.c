/* Runs quicksort, merge sort and Shell sort on the same data and counts their comparisons. */
#include <stdio.h>

static int original[50000];
static int work[50000];
static int temp[50000];
static int comparisons;
static int swaps;

static int less(int a, int b)
{
    comparisons = comparisons + 1;
    return a < b;
}

static void swap(int n, int *a, int i, int j)
{
    int t = a[i];
    a[i] = a[j];
    a[j] = t;
    swaps = swaps + 1;
}

static void quickSort(int n, int *a, int lo, int hi)
{
    int pivot;
    int store = lo;
    int j;
    if (lo < hi) {
        swap(n, a, (lo + hi) / 2, hi);
        pivot = a[hi];
        for (j = lo; j < hi; j++) {
            if (less(a[j], pivot)) {
                swap(n, a, store, j);
                store = store + 1;
            }
        }
        swap(n, a, store, hi);
        quickSort(n, a, lo, store - 1);
        quickSort(n, a, store + 1, hi);
    }
}

static void mergeSort(int n, int *a, int lo, int hi)
{
    int mid = (lo + hi) / 2;
    int i = lo;
    int j = mid;
    int k = lo;
    int p;
    if (hi - lo < 2) {
        return;
    }
    mergeSort(n, a, lo, mid);
    mergeSort(n, a, mid, hi);
    while (i < mid && j < hi) {
        if (less(a[j], a[i])) {
            temp[k] = a[j];
            j = j + 1;
        } else {
            temp[k] = a[i];
            i = i + 1;
        }
        k = k + 1;
    }
    while (i < mid) {
        temp[k] = a[i];
        i = i + 1;
        k = k + 1;
    }
    while (j < hi) {
        temp[k] = a[j];
        j = j + 1;
        k = k + 1;
    }
    for (p = lo; p < hi; p++) {
        a[p] = temp[p];
    }
}

static void shellSort(int n, int *a, int count)
{
    int gap = count / 2;
    int j;
    int v;
    int i;
    while (gap > 0) {
        for (i = gap; i < count; i++) {
            v = a[i];
            j = i;
            while (j >= gap && less(v, a[j - gap])) {
                a[j] = a[j - gap];
                j = j - gap;
            }
            a[j] = v;
        }
        gap = gap / 2;
    }
}

static int isSorted(int n, int *a, int count)
{
    int sorted = 1;
    int i;
    for (i = 1; i < count; i++) {
        if (a[i - 1] > a[i]) {
            sorted = 0;
        }
    }
    return sorted;
}

int main(void)
{
    int count;
    int seed;
    int i, method;
    scanf("%d", &count);
    scanf("%d", &seed);
    for (i = 0; i < count; i++) {
        seed = (seed * 1366 + 150889) % 714025;
        original[i] = seed % 10000;
    }
    for (method = 0; method < 3; method++) {
        for (i = 0; i < count; i++) {
            work[i] = original[i];
        }
        comparisons = 0;
        if (method == 0) {
            quickSort(50000, work, 0, count - 1);
        } else if (method == 1) {
            mergeSort(50000, work, 0, count);
        } else {
            shellSort(50000, work, count);
        }
        printf("%d", comparisons);
        printf(" ");
        printf("%d", (int) isSorted(50000, work, count));
        printf(" ");
        printf("%d", work[count / 2]);
        printf("\n");
    }
    return 0;
}
