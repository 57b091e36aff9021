/** The runtime's input routines. Like `scanf`, they leave the first byte that they cannot use in the input. */

export const inputRoutines = `
# Skips white space, and goes on as scanSign.
@scanStart:
	subu	$sp,$sp,24
	sw	$31,16($sp)
@.skip:
	jal	@get
	li	$3,32
	beq	$2,$3,@.skip
	subu	$3,$2,9
	sltu	$3,$3,5		# tab to carriage return
	bne	$3,$0,@.skip
	lw	$31,16($sp)
	addu	$sp,$sp,24
	j	@scanSign

# Takes the byte $2, and steps over it if it is a sign. Gives the byte after that in $2, and 1 or -1 in $3.
@scanSign:
	subu	$4,$2,43
	li	$3,1
	beq	$4,$0,@.step
	li	$5,2
	beq	$4,$5,@.step
	jr	$31
@.step:
	subu	$sp,$sp,24
	sw	$31,16($sp)
	subu	$3,$3,$4
	sw	$3,20($sp)
	jal	@get
	lw	$3,20($sp)
	lw	$31,16($sp)
	addu	$sp,$sp,24
	jr	$31

@scanInt:
	subu	$sp,$sp,32
	sw	$31,24($sp)
	sw	$16,20($sp)
	jal	@scanStart
	sw	$3,16($sp)
	li	$16,0
@.digit:
	subu	$3,$2,48
	sltu	$4,$3,10
	beq	$4,$0,@.done
	sll	$2,$16,2
	addu	$16,$16,$2
	sll	$16,$16,1
	addu	$16,$16,$3
	jal	@get
	j	@.digit
@.done:
	move	$4,$2
	jal	@unget
	lw	$3,16($sp)
	mult	$16,$3
	mflo	$2
	lw	$16,20($sp)
	lw	$31,24($sp)
	addu	$sp,$sp,32
	jr	$31

# Gathers the digits in a double at 16($sp), and then scales it by a power of ten.
@scanFloat:
	subu	$sp,$sp,56
	sw	$31,48($sp)
	sw	$16,44($sp)
	sw	$17,40($sp)
	sw	$18,36($sp)
	sw	$0,16($sp)
	sw	$0,20($sp)
	li	$16,0		# the power of ten
	li	$17,0		# 1 after the point
	li	$18,0		# 1 after a digit
	jal	@scanStart
	sw	$3,24($sp)
@.mantissa:
	subu	$3,$2,48
	sltu	$4,$3,10
	bne	$4,$0,@.digit
	li	$3,46
	bne	$2,$3,@.exponent
	bne	$17,$0,@.exponent
	li	$17,1
	j	@.advance
@.digit:
	li	$18,1
	subu	$16,$16,$17
	addu	$16,$16,1
	lw	$2,20($sp)
	srl	$2,$2,20
	slt	$2,$2,1123	# past 2^100 a digit only counts for its place
	beq	$2,$0,@.advance
	subu	$16,$16,1
	li	$2,10
	mtc1	$2,$f2
	cvt.d.w	$f2,$f2
	mtc1	$3,$f4
	cvt.d.w	$f4,$f4
	l.d	$f0,16($sp)
	mul.d	$f0,$f0,$f2
	add.d	$f0,$f0,$f4
	s.d	$f0,16($sp)
@.advance:
	jal	@get
	j	@.mantissa
@.exponent:
	bne	$18,$0,@.letter
	sw	$0,24($sp)	# no number, so no sign
	j	@.scale
@.letter:
	or	$3,$2,32
	li	$4,101		# e or E
	bne	$3,$4,@.scale
	jal	@get
	jal	@scanSign
	move	$17,$3
	li	$18,0
@.power:
	subu	$3,$2,48
	sltu	$4,$3,10
	beq	$4,$0,@.apply
	slt	$4,$18,10000	# far beyond any float
	beq	$4,$0,@.enough
	sll	$2,$18,2
	addu	$18,$18,$2
	sll	$18,$18,1
	addu	$18,$18,$3
@.enough:
	jal	@get
	j	@.power
@.apply:
	mult	$18,$17
	mflo	$2
	addu	$16,$16,$2
	addu	$2,$3,48
@.scale:
	move	$4,$2
	jal	@unget
	sra	$2,$16,31
	xor	$3,$16,$2
	subu	$3,$3,$2
	slt	$2,$3,100
	bne	$2,$0,@.small
	li	$3,100		# enough to give zero or infinity
@.small:
	li	$2,10
	mtc1	$2,$f2
	cvt.d.w	$f2,$f2
	div.d	$f4,$f2,$f2
@.raise:
	blez	$3,@.raised
	mul.d	$f4,$f4,$f2
	subu	$3,$3,1
	j	@.raise
@.raised:
	l.d	$f2,16($sp)
	mul.d	$f0,$f2,$f4
	bgez	$16,@.round
	div.d	$f0,$f2,$f4
@.round:
	cvt.s.d	$f0,$f0
	lw	$2,24($sp)
	bgez	$2,@.done
	neg.s	$f0,$f0
@.done:
	lw	$18,36($sp)
	lw	$17,40($sp)
	lw	$16,44($sp)
	lw	$31,48($sp)
	addu	$sp,$sp,56
	jr	$31
`;
