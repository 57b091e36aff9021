.data
grades: .half 71, 88, 93, 54, 67, 80, 79
stop:   .half -1
.text
main:	la $t0, grades
	la $t9, stop
	move $t1, $0
	sub $t2, $t9, $t0
	srl $t2, $t2, 1		# how many
l:	lh $t3, ($t0)
	add $t1, $t1, $t3
	add $t0, $t0, 2
	bltu $t0, $t9, l
	mtc1 $t1, $f0
	mtc1 $t2, $f1
	cvt.s.w $f0, $f0
	cvt.s.w $f1, $f1
	div.s $f12, $f0, $f1
	li $v0, 2
	syscall
	li $v0, 11
	li $a0, '/'
	syscall
	cvt.d.s $f12, $f12
	li $v0, 3
	syscall
	li $v0, 10
	syscall
