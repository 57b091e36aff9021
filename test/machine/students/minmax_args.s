# six arguments: the last two on the stack. Two results.
	.text
	.globl main
	.ent main
main:
	addiu $sp, $sp, -32
	sw $ra, 28($sp)
	li $a0, 12
	li $a1, -70000
	li $a2, 40000
	li $a3, 0
	li $t0, 99999
	sw $t0, 16($sp)
	li $t0, -5
	sw $t0, 20($sp)
	jal minmax
	move $a0, $v0
	li $v0, 1
	syscall
	li $a0, 32
	li $v0, 11
	syscall
	move $a0, $v1
	li $v0, 1
	syscall
	lw $ra, 28($sp)
	addiu $sp, $sp, 32
	jr $ra
	.end main
	.ent minmax
minmax:
	sw $a1, 4($sp)
	sw $a2, 8($sp)
	sw $a3, 12($sp)
	move $v0, $a0
	move $v1, $a0
	addiu $t0, $sp, 4
	addiu $t1, $sp, 20
mm.loop:
	lw $t2, 0($t0)
	slt $t3, $t2, $v0
	movn $v0, $t2, $t3
	sgt $t3, $t2, $v1
	movn $v1, $t2, $t3
	addiu $t0, $t0, 4
	bleu $t0, $t1, mm.loop
	jr $ra
	.end minmax
