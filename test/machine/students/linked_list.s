# node: value at 0, next at 4
        .data
head:   .word 0
arrow:  .asciiz " -> "
null:   .asciiz "NULL\n"
        .text
main:   li   $v0, 5
        syscall
        beqz $v0, walk
        move $a1, $v0
        jal  push
        b    main
walk:   lw   $s0, head
w1:     beqz $s0, w2
        lw   $a0, 0($s0)
        li   $v0, 1
        syscall
        la   $a0, arrow
        li   $v0, 4
        syscall
        lw   $s0, 4($s0)
        b    w1
w2:     la   $a0, null
        li   $v0, 4
        syscall
        li   $v0, 10
        syscall
push:   li   $a0, 8
        li   $v0, 9
        syscall
        sw   $a1, 0($v0)
        lw   $t0, head
        sw   $t0, 4($v0)
        sw   $v0, head
        jr   $ra
