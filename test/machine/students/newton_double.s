# square root by Newton's method
    .data
msg:  .asciiz "\nfloor: "
half: .double 0.5
eps:  .double 1.0e-9
    .text
main:
    li $v0, 7
    syscall
    mov.d $f20, $f0
    jal root
    li $v0, 3
    syscall             # root left it in $f12
    la $a0, msg
    li $v0, 4
    syscall
    trunc.w.d $f2, $f12
    mfc1 $a0, $f2
    li $v0, 1
    syscall
    li $v0, 10
    syscall
root:
    l.d $f4, half
    ldc1 $f6, eps
    mov.d $f12, $f20
iter:
    div.d $f8, $f20, $f12
    add.d $f8, $f8, $f12
    mul.d $f8, $f8, $f4
    sub.d $f10, $f8, $f12
    abs.d $f10, $f10
    mov.d $f12, $f8
    c.le.d $f6, $f10
    bc1t iter
    jr $ra
