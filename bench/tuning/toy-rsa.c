/* Toy RSA homework: finds small primes, makes keys, encrypts and decrypts random messages. */
#include <stdio.h>

static int state;
static int gx;
static int gy;
static int failures = 0;

static int randomBelow(int limit)
{
    state = (state * 75 + 74) % 65537;
    return state % limit;
}

static int modPow(int base, int exponent, int modulus)
{
    int result = 1;
    base = base % modulus;
    while (exponent != 0) {
        if (exponent % 2 != 0) {
            result = (result * base) % modulus;
        }
        base = (base * base) % modulus;
        exponent = exponent / 2;
    }
    return result;
}

static int fermat(int n, int rounds)
{
    if (rounds == 0) {
        return 1;
    }
    if (modPow(rounds + 1, n - 1, n) != 1) {
        return 0;
    }
    return fermat(n, rounds - 1);
}

static int randomPrime(void)
{
    int p;
    do {
        p = 101 + randomBelow(112);
    } while (!fermat(p, 4));
    return p;
}

static int egcd(int a, int b)
{
    int g;
    int t;
    if (b == 0) {
        gx = 1;
        gy = 0;
        return a;
    }
    g = egcd(b, a % b);
    t = gx;
    gx = gy;
    gy = t - (a / b) * gy;
    return g;
}

static int modInverse(int a, int m)
{
    egcd(a, m);
    return (gx % m + m) % m;
}

static int decryptCrt(int c, int d, int p, int q)
{
    int m1 = modPow(c, d % (p - 1), p);
    int m2 = modPow(c, d % (q - 1), q);
    int qinv = modInverse(q, p);
    int h = (qinv * ((m1 - m2) % p + p)) % p;
    return m2 + h * q;
}

int main(void)
{
    int keys;
    int messages;
    int checksum;
    int p;
    int q;
    int phi;
    int e;
    int d;
    int m;
    int c;
    int k, i;
    scanf("%d", &keys);
    scanf("%d", &messages);
    checksum = 0;
    scanf("%d", &state);
    for (k = 0; k < keys; k++) {
        p = randomPrime();
        q = p;
        while (q == p) {
            q = randomPrime();
        }
        phi = (p - 1) * (q - 1);
        e = 17 + 2 * randomBelow(500);
        while (egcd(e, phi) != 1) {
            e = e + 2;
        }
        d = modInverse(e, phi);
        for (i = 0; i < messages; i++) {
            m = randomBelow(p * q);
            c = modPow(m, e, p * q);
            if (modPow(c, d, p * q) != m) {
                failures = failures + 1;
            }
            if (decryptCrt(c, d, p, q) != m) {
                failures = failures + 1;
            }
            checksum = (checksum * 31 + c) % 1000003;
        }
    }
    printf("%d", checksum);
    printf("\n");
    printf("%d", failures);
    printf("\n");
    return 0;
}
