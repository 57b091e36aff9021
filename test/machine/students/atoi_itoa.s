	.data
inbuf:	.space 16
outbuf:	.space 15
outend:	.byte 0
errmsg:	.asciiz "\nnot a digit\n"
	.text
main:	jal atoi
	sll $v1, $v1, 1
	la $a0, outend
	li $t1, 10
itoa:	divu $v1, $t1
	mflo $v1
	mfhi $t0
	addi $t0, $t0, '0'
	addi $a0, $a0, -1
	sb $t0, ($a0)
	bgtz $v1, itoa
	li $v0, 4
	syscall
	j main
atoi:	la $a0, inbuf
	li $a1, 16
	li $v0, 8
	syscall
	li $v1, 0
a_loop:	lb $t0, ($a0)
	beq $t0, 10, a_done
	blt $t0, '0', error	# never returns
	bgt $t0, '9', error
	mul $v1, $v1, 10
	addi $t0, $t0, -48
	add $v1, $v1, $t0
	addi $a0, $a0, 1
	j a_loop
a_done:	jr $ra
error:	la $a0, errmsg
	li $v0, 4
	syscall
	li $v0, 10
	syscall
