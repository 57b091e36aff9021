.text
main:
 li $s0,0xDEADBEEF
 jal binary
 not $s0,$s0
 jal binary
 ror $s0,$s0,8
 jal binary
 neg $t0,$s0
 and $s0,$s0,$t0 #lowest bit
 jal binary
 xor $s0,$s0,0x12340000
 jal binary
 li $v0,10
 syscall
binary:
 li $t0,32
 li $t1,0
 li $v0,1
bit:
 rol $s0,$s0,1
 andi $a0,$s0,1
 add $t1,$t1,$a0
 syscall
 addi $t0,$t0,-1
 bnez $t0,bit
 li $v0,11
 li $a0,':'
 syscall
 li $v0,1
 move $a0,$t1
 syscall
 li $v0,11
 li $a0,10
 syscall
 jr $ra
