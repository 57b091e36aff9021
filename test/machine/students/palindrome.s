# i dont like commas
.data
w: .space 32
yes: .asciiz "palindrome\n"
no: .asciiz "not a palindrome\n"
.text
main: li $s7 3
again: li $v0 8
  la $a0 w
  li $a1 32
  syscall
  move $t0 $a0
  move $t1 $a0
scan: lb $t2 1($t1)
  ble $t2 10 check
  addiu $t1 $t1 1
  j scan
check: bgeu $t0 $t1 is
  lb $t2 ($t0)
  lb $t3 ($t1)
  ori $t2 $t2 32
  ori $t3 $t3 32
  bne $t2 $t3 isnt
  addiu $t0 $t0 1
  addiu $t1 $t1 -1
  j check
is: la $a0 yes
  j say
isnt: la $a0 no
say: li $v0 4
  syscall
  addi $s7 $s7 -1
  bnez $s7 again
  li $v0 10
  syscall
