/* Keeps the median of a stream of measurements with a max-heap and a min-heap. */
#include <stdio.h>

#define CAPACITY 20000
#define LOWER 0
#define UPPER 1

static int heap[2][CAPACITY];
static int size[2];
static int randState;

static int getRandom(int range) {
	randState = (randState * 1366 + 150889) % 714025;
	return randState % range;
}

static int parent(int i) { return (i - 1) / 2; }
static int leftChild(int i) { return 2 * i + 1; }
static int rightChild(int i) { return 2 * i + 2; }
static int isEmpty(int h) { return size[h] == 0; }

static int peek(int h) {
	if (isEmpty(h)) { return -1; }
	return heap[h][0];
}

/* 1 if element i belongs above element j */
static int goesFirst(int h, int i, int j) {
	if (h == LOWER) {
		return heap[h][i] > heap[h][j];
	} else {
		return heap[h][i] < heap[h][j];
	}
}

static void swap(int h, int i, int j) {
	int temp = heap[h][i];
	heap[h][i] = heap[h][j];
	heap[h][j] = temp;
}

static void heapify(int h, int i) {
	int top = i;
	if (leftChild(i) < size[h] && goesFirst(h, leftChild(i), top)) { top = leftChild(i); }
	if (rightChild(i) < size[h] && goesFirst(h, rightChild(i), top)) { top = rightChild(i); }
	if (top != i) {
		swap(h, i, top);
		heapify(h, top);
	}
}

static void push(int h, int value) {
	int i = size[h];
	if (i >= CAPACITY) { return; }
	heap[h][i] = value;
	size[h] = size[h] + 1;
	while (i > 0 && goesFirst(h, i, parent(i))) {
		swap(h, i, parent(i));
		i = parent(i);
	}
}

static int pop(int h) {
	int result = peek(h);
	if (!isEmpty(h)) {
		size[h] = size[h] - 1;
		swap(h, 0, size[h]);
		heapify(h, 0);
	}
	return result;
}

static float median(void) {
	if (size[LOWER] == size[UPPER]) {
		return (float) (peek(LOWER) + peek(UPPER)) / 2.0f;
	}
	return (float) peek(LOWER);
}

int main(void) {
	int count;
	int range;
	int value;
	int above = 0;
	int checksum = 0;
	float current = 0.0f;
	int i;

	scanf("%d", &count);
	scanf("%d", &range);
	scanf("%d", &randState);

	for (i = 0; i < count; i++) {
		value = getRandom(range);
		if (isEmpty(LOWER) || value <= peek(LOWER)) {
			push(LOWER, value);
		} else {
			push(UPPER, value);
		}
		if (size[LOWER] > size[UPPER] + 1) { push(UPPER, pop(LOWER)); }
		if (size[UPPER] > size[LOWER]) { push(LOWER, pop(UPPER)); }

		current = median();
		if ((float) value > current) { above = above + 1; }
		checksum = (checksum * 17 + (int) median()) % 1000033;
	}

	printf("%f", current); printf("\n");
	printf("%d", above); printf("\n");
	printf("%d", checksum); printf("\n");
	return 0;
}
