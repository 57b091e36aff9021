.macro for (%i, %from, %to, %body)
	add %i, $zero, %from
Loop:	%body ()
	add %i, %i, 1
	ble %i, %to, Loop
.end_macro
.macro putc %c
	li $a0, %c
	li $v0, 11
	syscall
.end_macro
.macro square()
	mul $a0, $t0, $t0
	li $v0, 1
	syscall
	putc 32
.end_macro
.macro star()
	putc '*'
.end_macro
.text
	for ($t0, 1, 6, square)
	putc '\n'
	for ($t1, 1, 10, star)
	li $v0, 10
	syscall
