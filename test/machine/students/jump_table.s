	.data
table:	.word case0, case1, case2, case3
bad:	.asciiz "no such case"
	.text
main:	li $s0, 0
	li $s1, 17
	li $s2, 5
switch:	sltiu $t0, $s0, 4
	beqz $t0, default
	sll $t0, $s0, 2
	lw $t0, table($t0)
	jr $t0
case0:	add $a0, $s1, $s2
	j endsw
case1:	sub $a0, $s1, $s2
	j endsw
case2:	neg $s1, $s1		# no break
case3:	div $s1, $s2
	mfhi $a0
endsw:	li $v0, 1
	syscall
	li $a0, 10
	li $v0, 11
	syscall
	addi $s0, $s0, 1
	j switch
default: la $a0, bad
	li $v0, 4
	syscall
	li $v0, 10
	syscall
