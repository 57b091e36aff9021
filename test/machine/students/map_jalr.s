	.data
v:	.word 3, -4, 5, -6
saved:	.word 0
	.text
square:	mul $v0, $a0, $a0
	jr $ra
negate:	negu $v0, $a0
	jr $ra
map:	sw $ra, saved		# no stack needed
	la $s0, v
	la $s1, v+16
m_loop:	lw $a0, 0($s0)
	jalr $a1
	sw $v0, 0($s0)
	move $a0, $v0
	li $v0, 1
	syscall
	li $a0, ' '
	li $v0, 11
	syscall
	addiu $s0, $s0, 4
	bne $s0, $s1, m_loop
	lw $ra, saved
	jr $ra
main:	move $s6, $ra
	la $a1, negate
	jal map
	la $a1, square
	jal map
	move $ra, $s6
	jr $ra
