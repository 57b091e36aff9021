# read chars until a full stop, rot13 the lower case ones
	.text
main:
	li	$s1, 0
getc:	li	$v0, 12
	syscall
	move	$a0, $v0
	beq	$a0, '.', fin
	sge	$t0, $a0, 'a'
	sle	$t1, $a0, 'z'
	and	$t0, $t0, $t1
	add	$s1, $s1, $t0
	beqz	$t0, putc
	sub	$a0, $a0, 'a'
	add	$a0, $a0, 13
	remu	$a0, $a0, 26
	addi	$a0, $a0, 'a'
putc:	li	$v0, 11
	syscall
	b	getc
fin:	li	$a0, '#'
	li	$v0, 11
	syscall
	move	$a0, $s1
	li	$v0, 1
	syscall
	li	$v0, 10
	syscall
