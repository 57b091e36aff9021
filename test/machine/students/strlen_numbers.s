# register numbers only, as in the lecture
	.text
	.globl	main
main:	addu	$16, $0, $31
	la	$4, s1
	jal	strlen
	jal	put
	la	$4, s2
	jal	strlen
	jal	put
	la	$4, s3
	jal	strlen
	jal	put
	jr	$16
strlen:	ori	$8, $0, 0
next:	lbu	$9, 0($4)
	sll	$0, $0, 0
	beq	$9, $0, out
	addiu	$8, $8, 1
	addiu	$4, $4, 1
	j	next
out:	jr	$31		# length is in $8
put:	addu	$4, $8, $0
	ori	$2, $0, 1
	syscall
	ori	$4, $0, 0x0A
	ori	$2, $0, 11
	syscall
	jr	$31
	.data
s1:	.asciiz	"Time is # not a comment; really"
s2:	.asciiz	""
s3:	.ascii	"two\t"
	.ascii	"parts\n"
	.byte	0
