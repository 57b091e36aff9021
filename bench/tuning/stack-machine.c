/* Assembles a Collatz step counter for a little stack machine and interprets it. */
#include <stdio.h>

#define PUSH 0
#define LOAD 1
#define STORE 2
#define ADD 3
#define SUB 4
#define MUL 5
#define DIV 6
#define MOD 7
#define LESS 8
#define JZ 9
#define JMP 10
#define HALT 11

static int code[10000];
static int stack[10000];
static int vars[256];
static int len;
static int sp;
static int pc;
static int executed;
static int error;

static int emit(int op, int arg)
{
    code[len] = op;
    code[len + 1] = arg;
    len = len + 2;
    return len - 2;
}

static void push(int v)
{
    if (sp >= 10000) {
        error = 1;
        return;
    }
    stack[sp] = v;
    sp = sp + 1;
}

static int pop(void)
{
    if (sp <= 0) {
        error = 1;
        return 0;
    }
    sp = sp - 1;
    return stack[sp];
}

static void assemble(int from, int to)
{
    int outer;
    int inner;
    int j1;
    int j2;
    int j3;
    emit(PUSH, from);
    emit(STORE, 0);
    outer = emit(LOAD, 0);
    emit(PUSH, to);
    emit(LESS, 0);
    j1 = emit(JZ, 0);
    emit(LOAD, 0);
    emit(STORE, 1);
    inner = emit(LOAD, 1);
    emit(PUSH, 1);
    emit(SUB, 0);
    j2 = emit(JZ, 0);
    emit(LOAD, 2);
    emit(PUSH, 1);
    emit(ADD, 0);
    emit(STORE, 2);
    emit(LOAD, 1);
    emit(PUSH, 2);
    emit(MOD, 0);
    j3 = emit(JZ, 0);
    emit(LOAD, 1);
    emit(PUSH, 3);
    emit(MUL, 0);
    emit(PUSH, 1);
    emit(ADD, 0);
    emit(STORE, 1);
    emit(JMP, inner);
    code[j3 + 1] = len;
    emit(LOAD, 1);
    emit(PUSH, 2);
    emit(DIV, 0);
    emit(STORE, 1);
    emit(JMP, inner);
    code[j2 + 1] = len;
    emit(LOAD, 0);
    emit(PUSH, 1);
    emit(ADD, 0);
    emit(STORE, 0);
    emit(JMP, outer);
    code[j1 + 1] = len;
    emit(HALT, 0);
}

static void run(void)
{
    int running = 1;
    int op;
    int arg;
    int a;
    int b;
    pc = 0;
    while (running && !error) {
        op = code[pc];
        arg = code[pc + 1];
        pc = pc + 2;
        executed = executed + 1;
        if (op == PUSH) {
            push(arg);
        } else if (op == LOAD) {
            push(vars[arg]);
        } else if (op == STORE) {
            a = pop();
            vars[arg] = a;
        } else if (op == ADD) {
            b = pop();
            a = pop();
            push(a + b);
        } else if (op == SUB) {
            b = pop();
            a = pop();
            push(a - b);
        } else if (op == MUL) {
            b = pop();
            a = pop();
            push(a * b);
        } else if (op == DIV) {
            b = pop();
            a = pop();
            if (b == 0) {
                error = 1;
            } else {
                push(a / b);
            }
        } else if (op == MOD) {
            b = pop();
            a = pop();
            if (b == 0) {
                error = 1;
            } else {
                push(a % b);
            }
        } else if (op == LESS) {
            b = pop();
            a = pop();
            if (a < b) {
                push(1);
            } else {
                push(0);
            }
        } else if (op == JZ) {
            if (pop() == 0) {
                pc = arg;
            }
        } else if (op == JMP) {
            pc = arg;
        } else {
            running = 0;
        }
    }
}

int main(void)
{
    int count;
    int first;
    scanf("%d", &count);
    scanf("%d", &first);
    assemble(first, first + count);
    run();
    printf("%d", vars[2]);
    printf("\n");
    printf("%d", executed);
    printf(" ");
    printf("%d", (int) error);
    printf("\n");
    return 0;
}
