.data
list: .word 2 3 5 7 11 13
      .word 17 19 23 29
len:  .word 10
.text
# key in $s0, low $s1, high $s2, answer in $s3
search:
	bgt $s1, $s2, missing
	add $s3, $s1, $s2
	sra $s3, $s3, 1
	mul $t0, $s3, 4
	lw $t1, list($t0)
	beq $t1, $s0, found
	blt $t1, $s0, right
	addi $s2, $s3, -1
	j search
right:	addi $s1, $s3, 1
	j search
missing: li $s3, -1
found:	jr $ra

main:	li $v0, 5
	syscall
	bltz $v0, quit
	move $s0, $v0
	li $s1, 0
	lw $s2, len
	addi $s2, $s2, -1
	jal search
	move $a0, $s3
	li $v0, 1
	syscall
	li $a0, 10
	li $v0, 11
	syscall
	j main
quit:	li $a0, 0
	li $v0, 17
	syscall
