.data
to: .asciiz " to "
.text
.globl main
main:	li $a0, 3
	li $a1, 'A'
	li $a2, 'C'
	li $a3, 'B'
	li $s7, 0	# global move counter
	jal hanoi
	move $a0, $s7
	li $v0, 1
	syscall
	li $v0, 10
	syscall
hanoi:	bnez $a0, rec
	jr $ra
rec:	addi $sp, $sp, -8
	sw $ra, 0($sp)
	sw $a0, 4($sp)
	addi $a0, $a0, -1
	move $t0, $a2
	move $a2, $a3
	move $a3, $t0
	jal hanoi	# gives a1..a3 back unchanged
	li $v0, 11
	move $a0, $a1
	syscall
	li $v0, 4
	la $a0, to
	syscall
	li $v0, 11
	move $a0, $a3
	syscall
	li $a0, 10
	syscall
	addi $s7, $s7, 1
	lw $a0, 4($sp)
	addi $a0, $a0, -1
	move $t0, $a1
	move $a1, $a2
	move $a2, $a3
	move $a3, $t0
	jal hanoi
	move $t0, $a1
	move $a1, $a3
	move $a3, $t0
	lw $ra, 0($sp)
	addi $sp, $sp, 8
	jr $ra
