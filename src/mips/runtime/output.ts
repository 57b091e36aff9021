/** The runtime's output routines. `index.ts` explains the notation. */

export const outputRoutines = `
# Writes the unsigned $4 in decimal, ending just before $5. Leaves the start in $5, and changes only $2 to $6.
@digits:
	li	$6,0xcccccccd	# 2^35 / 10
@.next:
	multu	$4,$6
	mfhi	$2
	srl	$2,$2,3		# the number divided by 10
	sll	$3,$2,2
	addu	$3,$3,$2
	sll	$3,$3,1
	subu	$3,$4,$3
	addu	$3,$3,48
	subu	$5,$5,1
	sb	$3,0($5)
	move	$4,$2
	bne	$4,$0,@.next
	jr	$31

# Ends printInt and printFloat: prints the text from $5 to 80($sp), after a minus if $7 < 0, and leaves their frame.
@printNumber:
	sw	$16,80($sp)
	move	$16,$5
	li	$4,45
	bltz	$7,@.put
@.next:
	lbu	$4,0($16)
	addu	$16,$16,1
@.put:
	jal	@put
	addu	$2,$sp,80
	bne	$16,$2,@.next
	lw	$16,80($sp)
	lw	$31,84($sp)
	addu	$sp,$sp,88
	jr	$31

@printInt:
	subu	$sp,$sp,88
	sw	$31,84($sp)
	move	$7,$4
	sra	$2,$4,31
	xor	$4,$4,$2
	subu	$4,$4,$2	# its magnitude
	addu	$5,$sp,80
	jal	@digits
	j	@printNumber

# Prints the exact value of $f12, rounded to six decimals. Doubles have room for every step, so none of them rounds.
@printFloat:
	subu	$sp,$sp,88
	sw	$31,84($sp)
	mfc1	$7,$f12
	sll	$8,$7,1
	srl	$8,$8,1		# the bits of its magnitude
	srl	$9,$8,23
	li	$2,255
	beq	$9,$2,@.special
	subu	$9,$9,157	# how often to halve it to get below 2^31
	blez	$9,@.split
	sll	$2,$9,23
	subu	$8,$8,$2
@.split:
	mtc1	$8,$f0
	cvt.d.s	$f0,$f0
	trunc.w.d	$f2,$f0,$2
	mfc1	$10,$f2		# the whole part
	cvt.d.w	$f2,$f2
	sub.d	$f0,$f0,$f2
	li	$11,1000000
	mtc1	$11,$f4
	cvt.d.w	$f4,$f4
	mul.d	$f0,$f0,$f4
	add.d	$f0,$f0,$f0
	trunc.w.d	$f2,$f0,$2
	mfc1	$2,$f2		# the fraction, in halves of a millionth
	cvt.d.w	$f2,$f2
	addu	$4,$2,1
	srl	$4,$4,1		# in millionths, rounded up from a half
	and	$2,$2,1
	c.eq.d	$f0,$f2
	bc1f	@.rounded
	and	$2,$2,$4
	subu	$4,$4,$2	# a tie goes to the even neighbour
@.rounded:
	slt	$2,$4,$11
	xor	$2,$2,1
	addu	$10,$10,$2	# .9999995 carries
	addu	$4,$4,$11	# a seventh digit keeps the leading zeros, and then becomes the point
	addu	$5,$sp,80
	jal	@digits
	li	$2,46
	sb	$2,0($5)
	move	$4,$10
	jal	@digits
@.double:
	blez	$9,@.print
	subu	$9,$9,1		# undo one halving, digit by digit
	addu	$6,$sp,73
	li	$3,0		# the carry
@.digit:
	subu	$6,$6,1
	lbu	$2,0($6)
	addu	$4,$2,$2
	addu	$4,$4,$3
	subu	$4,$4,48
	slt	$3,$2,53
	xor	$3,$3,1
	beq	$3,$0,@.store
	subu	$4,$4,10
@.store:
	sb	$4,0($6)
	bne	$6,$5,@.digit
	beq	$3,$0,@.double
	subu	$5,$5,1
	li	$2,49
	sb	$2,0($5)
	j	@.double
@.special:
	li	$2,0x666e6900	# "inf"
	sll	$8,$8,9
	beq	$8,$0,@.word
	li	$2,0x6e616e00	# "nan", which has no sign
	li	$7,0
@.word:
	sw	$2,76($sp)
	addu	$5,$sp,77
@.print:
	j	@printNumber

@printSpaces:
	li	$5,32
	j	@repeat

@printNewlines:
	li	$5,10
	j	@repeat

# Prints the byte $5, $4 times.
@repeat:
	subu	$sp,$sp,32
	sw	$31,24($sp)
	sw	$5,20($sp)
	blez	$4,@.done
@.next:
	sw	$4,16($sp)
	lw	$4,20($sp)
	jal	@put
	lw	$4,16($sp)
	subu	$4,$4,1
	bgtz	$4,@.next
@.done:
	lw	$31,24($sp)
	addu	$sp,$sp,32
	jr	$31

# Prints the message $4 on standard error, with $5 and $6 for its %d, and ends the program. So it saves no register.
@fault:
	subu	$sp,$sp,32
	move	$16,$4
	move	$17,$5
	move	$18,$6
	jal	@flush
@.next:
	lbu	$4,0($16)
	addu	$16,$16,1
	beq	$4,$0,@.end
	li	$2,37
	bne	$4,$2,@.put
	lbu	$4,0($16)
	addu	$16,$16,1
	bne	$4,$2,@.number
@.put:
	jal	@putError
	j	@.next
@.number:
	bgez	$17,@.magnitude
	subu	$17,$0,$17
	li	$4,45
	jal	@putError
@.magnitude:
	move	$4,$17
	addu	$5,$sp,32
	jal	@digits
	move	$17,$5
@.digit:
	lbu	$4,0($17)
	addu	$17,$17,1
	jal	@putError
	addu	$2,$sp,32
	bne	$17,$2,@.digit
	move	$17,$18
	j	@.next
@.end:
	li	$4,1
	j	@exit
`;
