# fibonacci, argument AND result go on the stack
.text
main:
li $v0,5
syscall
addi $sp,$sp,-4
sw $v0,($sp)
jal fib
lw $a0,($sp)
addi $sp,$sp,4
li $v0,1
syscall
li $v0,10
syscall
fib:
lw $t0,($sp)
blt $t0,2,ret
addi $sp,$sp,-4
sw $ra,($sp)
addi $t0,$t0,-1
addi $sp,$sp,-4
sw $t0,($sp) #push n-1
jal fib
lw $t0,8($sp)
addi $t0,$t0,-2
addi $sp,$sp,-4
sw $t0,($sp) #push n-2
jal fib
lw $t1,($sp)
lw $t2,4($sp)
lw $ra,8($sp)
addi $sp,$sp,12
add $t1,$t1,$t2
sw $t1,($sp)
ret:
jr $ra
