.data
isLeap: .asciiz " is a leap year\n"
notLeap: .asciiz " isn't\n"
years: .word 1900, 2000, 2023, 2024, 0
.text
main:
        la $s0, years;
nextYear:
        lw $a0, 0($s0);
        beq $a0, 0, exit;
        rem $t0, $a0, 4;
        seq $t0, $t0, 0;
        rem $t1, $a0, 100;
        sne $t1, $t1, $zero;
        rem $t2, $a0, 400;
        seq $t2, $t2, $zero;
        and $t0, $t0, $t1;
        or $t0, $t0, $t2;
        li $v0, 1;
        syscall;
        la $a0, notLeap;
        la $t3, isLeap;
        movn $a0, $t3, $t0;
        li $v0, 4; syscall
        addi $s0, $s0, 4;
        j nextYear;
exit:
        li $v0, 10; syscall
