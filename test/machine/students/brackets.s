# balanced brackets, pushing on the real stack
.data
line: .space 80
okmsg: .asciiz "balanced\n"
badmsg: .asciiz "NOT balanced\n"
.text
main:	jal check
	jal check
	jal check
	li $v0, 10
	syscall
check:	move $t9, $sp
	li $v0, 8
	la $a0, line
	li $a1, 80
	syscall
ch:	lb $t0, 0($a0)
	addi $a0, $a0, 1
	beqz $t0, atend
	li $t1, ')'
	beq $t0, '(', open
	li $t1, ']'
	beq $t0, '[', open
	beq $t0, ')', close
	bne $t0, ']', ch
close:	beq $sp, $t9, wrong
	lw $t1, 0($sp)
	addi $sp, $sp, 4
	beq $t0, $t1, ch
	j wrong
open:	sw $t1, -4($sp)
	addi $sp, $sp, -4
	j ch
atend:	la $a0, okmsg
	beq $sp, $t9, tell
wrong:	la $a0, badmsg
tell:	li $v0, 4
	syscall
	move $sp, $t9
	jr $ra
