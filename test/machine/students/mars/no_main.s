# starts at the top and drops off the bottom
.data
go: .asciiz "Lift off!\n"
dots: .asciiz "... "
.text
	li $v0, 5
	syscall
	move $s0, $v0
count:
	blez $s0, finish
	jal tick
	subi $s0, $s0, 1
	j count
tick:
	move $a0, $s0
	li $v0, 1
	syscall
	la $a0, dots
	li $v0, 4
	syscall
	jr $ra
finish:
	la $a0, go
	li $v0, 4
	syscall
