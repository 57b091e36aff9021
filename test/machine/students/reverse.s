.data
buf: .space 64
msg: .asciiz "Reversed: \""
end: .asciiz "\"\n"
.text
main:
    la $a0, buf
    li $a1, 64
    li $v0, 8
    syscall
    li $t0, 0
findEnd:
    lb $t1, buf($t0)
    beqz $t1, gotEnd
    beq $t1, 10, gotEnd
    addi $t0, $t0, 1
    b findEnd
gotEnd:
    sb $zero, buf($t0)
    sub $t0, $t0, 1
    li $t1, 0
swap:
    bge $t1, $t0, show
    lb $t2, buf($t0)
    lb $t3, buf($t1)
    sb $t2, buf($t1)
    sb $t3, buf($t0)
    add $t1, $t1, 1
    sub $t0, $t0, 1
    b swap
show:
    li $v0, 4
    la $a0, msg
    syscall
    la $a0, buf
    syscall
    la $a0, end
    syscall
    jr $ra
