#############################
# Sieve of Eratosthenes
#############################
	.data
flags:	.byte 1:101
space:	.asciiz " "
	.align 2
count:	.space 4
	.text
main:	li	$s0, 2
L1:	lb	$t0, flags($s0)
	beqz	$t0, L3
	move	$a0, $s0
	li	$v0, 1
	syscall
	la	$a0, space
	li	$v0, 4
	syscall
	lw	$t0, count
	addu	$t0, $t0, 1
	sw	$t0, count
	mulo	$t1, $s0, $s0
L2:	bgt	$t1, 100, L3
	sb	$0, flags($t1)
	addu	$t1, $t1, $s0
	b	L2
L3:	addu	$s0, $s0, 1
	ble	$s0, 100, L1
	lw	$a0, count
	li	$v0, 1
	syscall
	li	$v0, 10
	syscall
