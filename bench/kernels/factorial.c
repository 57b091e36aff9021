/* A big factorial: the C counterpart of factorial.cvc. */
#include <stdio.h>

static int readInt(void) {
    int value = 0;
    scanf("%d", &value);
    return value;
}

static int multiply(int *digits, int length, int factor) {
    int carry = 0;
    int i;

    for (i = 0; i < length; i++) {
        int product = digits[i] * factor + carry;
        digits[i] = product % 10;
        carry = product / 10;
    }
    while (carry > 0) {
        digits[length++] = carry % 10;
        carry /= 10;
    }
    return length;
}

int main(void) {
    int n = readInt();
    int digits[4 * n];
    int length = 1, sum = 0, zeros = 0;
    int factor, i;

    digits[0] = 1;
    for (factor = 2; factor <= n; factor++)
        length = multiply(digits, length, factor);
    for (i = 0; i < length; i++)
        sum += digits[i];
    while (digits[zeros] == 0)
        zeros++;
    printf("%d\n%d\n%d\n", length, sum, zeros);
    return 0;
}
