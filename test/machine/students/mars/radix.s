# hex, binary and unsigned
.data
vals: .word 0, 255, -1, 0x80000000
.text
main:	li $t0, 0
next:	lw $s0, vals($t0)
	li $t1, 34
	jal show
	li $t1, 35
	jal show
	li $t1, 36
	jal show
	li $a0, '\n'
	syscall
	addi $t0, $t0, 4
	blt $t0, 16, next
	li $v0, 10
	syscall
show:	move $a0, $s0
	move $v0, $t1
	syscall
	li $a0, ' '
	li $v0, 11
	syscall
	jr $ra
