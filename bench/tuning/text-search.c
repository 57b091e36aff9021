/* String exercises on int arrays: naive search against KMP, word count and the longest palindrome. */
#include <stdio.h>

static int text[100001];
static int pattern[101];
static int fail[101];
static int seed;

static int roll(int n)
{
    seed = (seed * 1741 + 12345) % 999983;
    return seed % n;
}

static int length(int n, int *s)
{
    int i = 0;
    while (i < n && s[i] != 0) {
        i = i + 1;
    }
    return i;
}

static int isUpper(int c)
{
    return c >= 65 && c <= 90;
}

static int isLetter(int c)
{
    return isUpper(c) || (c >= 97 && c <= 122);
}

static int lower(int c)
{
    if (isUpper(c)) {
        return c + 32;
    }
    return c;
}

static int equal(int a, int b)
{
    return lower(a) == lower(b);
}

static int naive(int n, int *t, int m, int *p)
{
    int hits = 0;
    int j;
    int i, i_end;
    for (i = 0, i_end = length(n, t) - length(m, p) + 1; i < i_end; i++) {
        j = 0;
        while (p[j] != 0 && equal(t[i + j], p[j])) {
            j = j + 1;
        }
        if (p[j] == 0) {
            hits = hits + 1;
        }
    }
    return hits;
}

static int kmp(int n, int *t, int m, int *p)
{
    int hits = 0;
    int k = 0;
    int i = 1;
    int len = length(m, p);
    fail[0] = 0;
    while (i < length(m, p)) {
        while (k > 0 && !equal(p[i], p[k])) {
            k = fail[k - 1];
        }
        if (equal(p[i], p[k])) {
            k = k + 1;
        }
        fail[i] = k;
        i = i + 1;
    }
    k = 0;
    i = 0;
    while (t[i] != 0) {
        while (k > 0 && !equal(t[i], p[k])) {
            k = fail[k - 1];
        }
        if (equal(t[i], p[k])) {
            k = k + 1;
        }
        if (k == len) {
            hits = hits + 1;
            k = fail[k - 1];
        }
        i = i + 1;
    }
    return hits;
}

static int expand(int l, int r)
{
    while (l >= 0 && text[r] != 0 && equal(text[l], text[r])) {
        l = l - 1;
        r = r + 1;
    }
    return r - l - 1;
}

int main(void)
{
    int size;
    int queries;
    int a;
    int b;
    int words;
    int best;
    int k;
    int from;
    int inWord;
    int i, q;
    scanf("%d", &size);
    scanf("%d", &queries);
    a = 0;
    b = 0;
    words = 0;
    best = 0;
    inWord = 0;
    scanf("%d", &seed);
    for (i = 0; i < size; i++) {
        k = roll(20);
        if (k < 3) {
            text[i] = 32;
        } else if (k < 5) {
            text[i] = 65 + roll(4);
        } else {
            text[i] = 97 + roll(4);
        }
    }
    for (q = 0; q < queries; q++) {
        k = 3 + roll(6);
        from = roll(size - k);
        for (i = 0; i < k; i++) {
            pattern[i] = text[from + i];
        }
        pattern[k] = 0;
        a = a + naive(100001, text, 101, pattern);
        b = b + kmp(100001, text, 101, pattern);
    }
    for (i = 0; i < size; i++) {
        if (isLetter(text[i]) && !inWord) {
            words = words + 1;
        }
        inWord = isLetter(text[i]);
        if (expand(i, i) > best) {
            best = expand(i, i);
        }
        if (expand(i, i + 1) > best) {
            best = expand(i, i + 1);
        }
    }
    printf("%d", a);
    printf(" ");
    printf("%d", b);
    printf("\n");
    printf("%d", words);
    printf(" ");
    printf("%d", best);
    printf("\n");
    return 0;
}
