# Reads n numbers into an array on the stack, insertion sort
.globl main
.text
main:
   move $fp, $sp
   li $v0, 5
   syscall
   sll $s0, $v0, 2
   sub $sp, $sp, $s0      # int a[n]
   move $s1, $sp
Read:
   li $v0, 5
   syscall
   move $t0, $s1
Shift:
   beq $t0, $sp, Place
   lw $t1, -4($t0)
   slt $t2, $v0, $t1
   beq $t2, $zero, Place
   sw $t1, 0($t0)
   addi $t0, $t0, -4
   j Shift
Place:
   sw $v0, 0($t0)
   addi $s1, $s1, 4
   bne $s1, $fp, Read
Pop:
   lw $a0, 0($sp)
   addi $sp, $sp, 4
   li $v0, 1
   syscall
   li $a0, ','
   li $v0, 11
   syscall
   bne $sp, $fp, Pop
   jr $ra
