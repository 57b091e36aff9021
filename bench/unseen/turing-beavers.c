/* Runs random Turing machines on a blank tape and finds the busiest one that halts. */
#include <stdio.h>

#define STATES 5
#define SYMBOLS 2
#define TAPE_SIZE 256
#define HALT 5
#define LEFT 0

static int writeTable[STATES][SYMBOLS];
static int moveTable[STATES][SYMBOLS];
static int nextTable[STATES][SYMBOLS];
static int tape[TAPE_SIZE];
static int head;
static int state;
static int seed;

static int randomBelow(int limit) {
    seed = (seed * 1103 + 12345) % 1000003;
    return (seed / 7) % limit;
}

static int onTape(int position) {
    return position >= 0 && position < TAPE_SIZE;
}

static int readCell(int position) {
    if (!onTape(position)) {
        return 0;
    }
    return tape[position];
}

static void writeCell(int position, int symbol) {
    if (onTape(position)) {
        tape[position] = symbol;
    }
}

static void newMachine(void) {
    int s, c, i;
    for (s = 0; s < STATES; s++) {
        for (c = 0; c < SYMBOLS; c++) {
            writeTable[s][c] = randomBelow(SYMBOLS);
            moveTable[s][c] = randomBelow(2);
            nextTable[s][c] = randomBelow(STATES + 1);
        }
    }
    for (i = 0; i < TAPE_SIZE; i++) {
        tape[i] = 0;
    }
    head = TAPE_SIZE / 2;
    state = 0;
}

static void doStep(void) {
    int symbol = readCell(head);
    writeCell(head, writeTable[state][symbol]);
    if (moveTable[state][symbol] == LEFT) {
        head = head - 1;
    } else {
        head = head + 1;
    }
    state = nextTable[state][symbol];
}

static int countOnes(void) {
    int ones = 0;
    int i;
    for (i = 0; i < TAPE_SIZE; i++) {
        if (readCell(i) == 1) {
            ones = ones + 1;
        }
    }
    return ones;
}

int main(void) {
    int machines;
    int maxSteps;
    int steps;
    int running;
    int halted = 0;
    int best = 0;
    int totalSteps = 0;
    int checksum = 0;
    int m;

    scanf("%d", &machines);
    scanf("%d", &maxSteps);
    scanf("%d", &seed);
    for (m = 0; m < machines; m++) {
        newMachine();
        steps = 0;
        running = 1;
        while (running) {
            doStep();
            steps = steps + 1;
            if (state == HALT) {
                running = 0;
                halted = halted + 1;
                if (steps > best) {
                    best = steps;
                }
            } else if (steps >= maxSteps || !onTape(head)) {
                running = 0;
            }
        }
        totalSteps = totalSteps + steps;
        checksum = (checksum * 31 + countOnes() + head + 1) % 999983;
    }
    printf("%d", halted); printf(" "); printf("%d", best); printf("\n");
    printf("%d", totalSteps); printf("\n");
    printf("%d", checksum); printf("\n");
    return 0;
}
