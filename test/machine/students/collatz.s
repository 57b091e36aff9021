# Collatz. Exit status is the number of steps.
.text
main:   li $v0, 5
        syscall
        add $s0, $v0, $zero
        add $s1, $zero, $zero
while:  beq $s0, 1, endwhile
        andi $t0, $s0, 1
        bne $t0, $zero, else
        jal even
        j endif
else:   jal odd
endif:  add $a0, $s0, $zero
        addi $v0, $zero, 1
        syscall
        addi $a0, $zero, 32
        addi $v0, $zero, 11
        syscall
        j while
odd:    mul $s0, $s0, 3
        addi $s0, $s0, 1
        j step
even:   div $s0, $s0, 2
step:   addi $s1, $s1, 1
        jr $ra
endwhile:
        add $a0, $s1, $zero
        addi $v0, $zero, 17
        syscall
