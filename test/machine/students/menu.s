.data
menu: .ascii "\n1) deposit\n2) withdraw\n"
      .asciiz "3) quit\n> "
poor: .asciiz "Insufficient funds!"
balance: .word 100
.text
main:
Menu:
	li $v0, 4
	la $a0, menu
	syscall
	li $v0, 5
	syscall
	la $ra, Menu		# so that they come back to the menu
	beq $v0, 1, Deposit
	beq $v0, 2, Withdraw
	bne $v0, 3, Menu
	li $v0, 10
	syscall
Withdraw:
	li $v0, 5
	syscall
	lw $t0, balance
	bgt $v0, $t0, Poor
	neg $v0, $v0
	j Update
Deposit:
	li $v0, 5
	syscall
Update:
	lw $a0, balance
	add $a0, $a0, $v0
	sw $a0, balance
	li $v0, 1
	syscall
	jr $ra
Poor:
	la $a0, poor
	li $v0, 4
	syscall
	j Menu
