	.data
title:	.asciiz "Sorted:"
arr:	.word 34, -7, 23, 32, 5, 62, 0, -7
n:	.word 8
	.text
main:	lw $s0, n
	sll $s0, $s0, 2
outer:	li $s1, 0		# swapped?
	li $t1, 0
	addi $t5, $s0, -4
inner:	bge $t1, $t5, endinner
	lw $t0, arr($t1)
	lw $t2, arr+4($t1)
	ble $t0, $t2, noswap
	sw $t2, arr($t1)
	sw $t0, arr+4($t1)
	li $s1, 1
noswap:	addi $t1, $t1, 4
	j inner
endinner: bnez $s1, outer
	la $a0, title
	li $v0, 4
	syscall
	li $t1, 0
print:	li $a0, ' '
	li $v0, 11
	syscall
	lw $a0, arr($t1)
	li $v0, 1
	syscall
	addi $t1, $t1, 4
	blt $t1, $s0, print
	li $v0, 10
	syscall
