.eqv BASE 3
.macro push(%r)
	subiu $sp, $sp, 4
	sw %r, ($sp)
.end_macro
.macro pop(%r)
	lw %r, ($sp)
	addiu $sp, $sp, 4
.end_macro
.text
	li $a0, 20
	jal power
	move $a0, $v0
	li $v0, 36
	syscall
	li $v0, 34
	syscall
	li $a0, 0
	li $v0, 17
	syscall
power:	li $v0, 1
	beqz $a0, return
	push($ra)
	subi $a0, $a0, 1
	jal power
	mul $v0, $v0, BASE
	pop($ra)
return:	jr $ra
