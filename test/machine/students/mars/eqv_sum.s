.eqv PRINT_INT 1
.eqv READ_INT 5
.eqv EXIT 10
.eqv SIZE 4
.eqv total $s0
.eqv index $t0
.data
arr: .word 0:SIZE
.text
main:	li index, 0
	li $t1, SIZE
read:	li $v0, READ_INT
	syscall
	sw $v0, arr(index)
	addi index, index, 4
	subi $t1, $t1, 1
	bnez $t1, read
	li total, 0
sum:	subi index, index, 4
	lw $t2, arr(index)
	add total, total, $t2
	bgtz index, sum
	move $a0, total
	li $v0, PRINT_INT
	syscall
	li $v0, EXIT
	syscall
