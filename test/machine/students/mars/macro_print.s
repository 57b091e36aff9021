.macro print_str (%s)
	.data
text:	.asciiz %s
	.text
	la $a0, text
	li $v0, 4
	syscall
.end_macro
.macro print_int (%x)
	add $a0, $zero, %x
	li $v0, 1
	syscall
.end_macro
.macro done
	li $v0, 10
	syscall
.end_macro
.text
main:	li $s0, 6
	print_str ("six, times ")
	print_int (7)
	print_str (" is ")
	mul $s0, $s0, 7
	print_int ($s0)
	print_str ("\n")
	done
