	.data 0x10010000
nums:	.word 9, 0, 20
mon:	.asciiz "Monday\n"
tue:	.asciiz "Tuesday\n"
wed:	.asciiz "Wednesday\n"
thu:	.asciiz "Thursday\n"
fri:	.asciiz "Friday\n"
wkd:	.asciiz "weekend!\n"
days:	.word mon, tue, wed, thu, fri, wkd, wkd
	.text
	.globl main
main:
	lui $10, 0x1001		# base of the data section
	ori $11, $0, 3
	ori $12, $0, 7
loop:
	lw $8, 0($10)
	nop
	div $8, $12
	mfhi $8
	sll $8, $8, 2
	lw $4, days($8)
	ori $2, $0, 4
	syscall
	addiu $10, $10, 4
	addiu $11, $11, -1
	bne $11, $0, loop
	nop
	ori $2, $0, 10
	syscall
