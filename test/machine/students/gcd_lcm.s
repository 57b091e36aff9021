.text
main:
  li $v0, 5
  syscall
  abs $s0, $v0
  li $v0, 5
  syscall
  abs $s1, $v0
  move $t0, $s0
  move $t1, $s1
  jal gcd          # t0 = gcd(t0,t1)
  move $a0, $t0
  jal println
  div $a0, $s0, $t0   # println leaves t0 alone
  mul $a0, $a0, $s1
  jal println
  li $v0, 10
  syscall
gcd:
  beqz $t1, gcd_end
  rem $t2, $t0, $t1
  move $t0, $t1
  move $t1, $t2
  j gcd
gcd_end:
  jr $ra
println:
  li $v0, 1
  syscall
newline:           # falls through
  li $v0, 4
  la $a0, nl
  syscall
  jr $ra
.data
nl: .asciiz "\n"
