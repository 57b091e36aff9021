# Lab 1: sum of 1..N
	.data
prompt:	.asciiz "Enter N: "
result:	.asciiz "The sum is "
	.text
	.globl main
main:
	li $v0, 4		# print string
	la $a0, prompt
	syscall
	li $v0, 5		# read int
	syscall
	move $t0, $v0
	li $t1, 0		# sum
	li $t2, 1		# i
loop:
	bgt $t2, $t0, done
	add $t1, $t1, $t2
	addi $t2, $t2, 1
	j loop
done:
	li $v0, 4
	la $a0, result
	syscall
	li $v0, 1
	move $a0, $t1
	syscall
	li $v0, 10
	syscall
