# unaligned fields of a packet, printed in hex
	.data
pkt:	.byte 0x01, 0x78, 0x56, 0x34, 0x12, 0xfe, 0xff, 0, 0, 0, 0, 0
hex:	.asciiz "0123456789abcdef"
	.text
main:	la $s0, pkt
	ulw $a1, 1($s0)
	jal puthex
	ulhu $a1, 5($s0)
	jal puthex
	lb $a1, pkt+5
	jal puthex
	lui $t0, 0xcafe
	ori $t0, 0xf00d
	usw $t0, 7($s0)
	ulw $a1, pkt+6
	jal puthex
	li $v0, 10
	syscall
puthex:	li $t1, 28
	li $v0, 11
digit:	srlv $t2, $a1, $t1
	and $t2, 15
	lbu $a0, hex($t2)
	syscall
	sub $t1, 4
	bgez $t1, digit
	li $a0, 10
	syscall
	jr $ra
