/* The sieve of Eratosthenes: the C counterpart of sieve.cvc. */
#include <stdio.h>

static int readInt(void) {
    int value = 0;
    scanf("%d", &value);
    return value;
}

static int countPrimes(int limit) {
    char composite[limit];
    int count = 0;
    int i, multiple;

    for (i = 0; i < limit; i++)
        composite[i] = 0;
    for (i = 2; i < limit; i++) {
        if (!composite[i]) {
            count++;
            for (multiple = 2 * i; multiple < limit; multiple += i)
                composite[multiple] = 1;
        }
    }
    return count;
}

int main(void) {
    int limit = readInt();
    int rounds = readInt();
    int total = 0;
    int round;

    for (round = 0; round < rounds; round++)
        total += countPrimes(limit - 10 * round);
    printf("%d\n", total);
    return 0;
}
