# binary search tree: key, left, right
.data
root: .word 0
keys: .word 50, 30, 70, 20, 40, 60, 80, -1
.text
main:	la $s0, keys
build:	lw $s1, ($s0)
	bltz $s1, built
	la $t0, root
down:	lw $t1, ($t0)
	beqz $t1, new
	lw $t2, ($t1)
	la $t0, 4($t1)
	blt $s1, $t2, down
	la $t0, 8($t1)
	b down
new:	li $a0, 12
	li $v0, 9
	syscall
	sw $s1, ($v0)	# sbrk memory is already zero
	sw $v0, ($t0)
	addi $s0, $s0, 4
	b build
built:	lw $s0, root
	jal inorder
	li $v0, 10
	syscall
inorder: beqz $s0, back
	sub $sp, $sp, 8
	sw $ra, 4($sp)
	sw $s0, ($sp)
	lw $s0, 4($s0)
	jal inorder
	lw $s0, ($sp)
	lw $ra, 4($sp)
	add $sp, $sp, 8
	lw $a0, ($s0)
	li $v0, 1
	syscall
	li $a0, 32
	li $v0, 11
	syscall
	lw $s0, 8($s0)
	j inorder	# tail call
back:	jr $ra
