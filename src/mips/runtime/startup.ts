/**
 * Puts the initialisers of modules in order, when those may import each other. It walks the imports depth first, and
 * a module whose imports have been walked waits in a queue until the variables that its initialisers use are ready.
 * `source/linkage.ts` describes the tables that it reads.
 */

import { Progress } from "../../source/linkage.js";

export const startupRoutines = `
	.comm	@modules,12	# whether a walk is under way, the first module in the queue, and the latest search

# Initialises the module $4 and its imports.
@start:
	subu	$sp,$sp,32
	sw	$31,24($sp)
	sw	$16,20($sp)
	sw	$17,16($sp)
	move	$16,$4
	la	$2,@modules
	lw	$17,0($2)
	sw	$16,0($2)
	jal	@visit
@.finish:
	la	$4,@modules
	lw	$2,4($4)
	beq	$2,$0,@.done
	li	$5,1
	beq	$17,$0,@.force	# the walk is over, so those that still wait do so for each other
	li	$5,0
	lw	$2,0($16)
	bne	$2,${Progress.waiting},@.done	# a caller that has no tables cannot wait
@.force:
	jal	@initialise
	j	@.finish
@.done:
	sw	$17,0($4)
	j	@leaveWalk

@leaveWalk:
	lw	$17,16($sp)
	lw	$16,20($sp)
	lw	$31,24($sp)
	addu	$sp,$sp,32
	jr	$31

# Walks the imports of the module $4, puts it in the queue, and initialises all there that are ready.
@visit:
	subu	$sp,$sp,32
	sw	$31,24($sp)
	sw	$16,20($sp)
	sw	$17,16($sp)
	move	$16,$4
	lw	$2,0($16)
	bne	$2,$0,@.done
	li	$2,${Progress.walking}
	sw	$2,0($16)
	addu	$17,$16,12
@.skip:
	lw	$2,0($17)
	addu	$17,$17,4
	bne	$2,$0,@.skip
@.import:
	lw	$2,0($17)
	beq	$2,$0,@.queue
	addu	$17,$17,8
	lw	$4,0($2)
	beq	$4,$0,@.plain
	jal	@visit
	j	@.import
@.plain:
	lw	$2,-4($17)	# a module without tables starts itself, if it has to
	lw	$2,0($2)
	beq	$2,$0,@.import
	jal	$31,$2
	j	@.import
@.queue:
	li	$2,${Progress.waiting}
	sw	$2,0($16)
	la	$2,@modules
@.last:
	move	$3,$2
	lw	$2,4($3)
	bne	$2,$0,@.last
	sw	$16,4($3)
@.again:
	la	$17,@modules
@.try:
	lw	$4,4($17)
	beq	$4,$0,@.done
	la	$2,@modules
	lw	$6,8($2)
	addu	$6,$6,1
	sw	$6,8($2)
	move	$5,$4
	jal	@isReady
	move	$4,$17
	lw	$17,4($17)
	beq	$2,$0,@.try
	li	$5,0
	jal	@initialise
	j	@.again
@.done:
	j	@leaveWalk

# Whether all that the table $4 uses is ready for the module $5. Marks the tables that it has seen with $6.
@isReady:
	subu	$sp,$sp,8
	sw	$31,0($sp)
	addu	$4,$4,12
@.next:
	lw	$7,0($4)
	li	$2,1
	beq	$7,$0,@.done
	addu	$4,$4,4
	lw	$3,0($7)
	beq	$3,$0,@.next
	lw	$2,8($7)
	beq	$2,$6,@.next
	sw	$6,8($7)
	beq	$3,$5,@.deeper
	lw	$3,0($3)
	lw	$2,4($7)
	slt	$3,$3,$2
	li	$2,0
	bne	$3,$0,@.done
@.deeper:
	sw	$4,4($sp)
	move	$4,$7
	jal	@isReady
	lw	$4,4($sp)
	bne	$2,$0,@.next
@.done:
	lw	$31,0($sp)
	addu	$sp,$sp,8
	jr	$31

# Takes the module that follows $4 out of the queue, and calls its initialiser with $5: whether it waited in vain.
@initialise:
	subu	$sp,$sp,24
	sw	$31,20($sp)
	lw	$6,4($4)
	sw	$6,16($sp)
	lw	$2,4($6)
	sw	$2,4($4)
	li	$2,${Progress.running}
	sw	$2,0($6)
	lw	$2,8($6)
	move	$4,$5
	beq	$2,$0,@.done
	jal	$31,$2
@.done:
	lw	$6,16($sp)
	li	$2,${Progress.done}
	sw	$2,0($6)
	lw	$31,20($sp)
	addu	$sp,$sp,24
	jr	$31
`;
