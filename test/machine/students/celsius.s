.data
ask: .asciiz "Fahrenheit? "
cold: .asciiz " (freezing)"
k32: .float 32.0
.text
main:
	li $s0, 2
top:	la $a0, ask
	li $v0, 4
	syscall
	li $v0, 6
	syscall
	l.s $f1, k32
	li.s $f2, 5.0
	li.s $f3, 9.0
	sub.s $f0, $f0, $f1
	mul.s $f0, $f0, $f2
	div.s $f12, $f0, $f3
	li $v0, 2
	syscall
	mtc1 $zero, $f5
	c.lt.s $f12, $f5
	bc1f warm
	la $a0, cold
	li $v0, 4
	syscall
warm:	li $a0, 10
	li $v0, 11
	syscall
	sub $s0, $s0, 1
	bgtz $s0, top
	jr $ra
