N = 2
	.data
A:	.word 1, 2, 3, 4
Bm:	.word 5, -6, 7, 8
C:	.word 0:4
	.text
main:	li $s3, N
	li $s0, 0
for_i:	li $s1, 0
for_j:	li $s2, 0
for_k:	mul $t0, $s0, $s3
	add $t1, $t0, $s2
	sll $t1, $t1, 2
	lw $t1, A($t1)
	mul $t2, $s2, $s3
	add $t2, $t2, $s1
	sll $t2, $t2, 2
	lw $t2, Bm($t2)
	mult $t1, $t2
	mflo $t3
	add $t0, $t0, $s1
	sll $t0, $t0, 2
	la $t4, C($t0)
	lw $a0, ($t4)
	add $a0, $a0, $t3
	sw $a0, ($t4)
	addi $s2, 1
	blt $s2, N, for_k
	li $v0, 1
	syscall
	li $v0, 11
	li $a0, 9
	syscall
	addi $s1, 1
	blt $s1, N, for_j
	li $a0, 10
	syscall
	addi $s0, 1
	blt $s0, N, for_i
	jr $ra
