/** The runtime's memory routines. Local arrays come and go like a stack, so most need only a pointer into a chunk. */

/** `chunkBytes` is a power of two. */
export function memoryRoutines(chunkBytes: number): string {
  return `
@chunk:
	.space	${chunkBytes}

# How many bytes of the chunk are in use.
@used:
	.word	0

# Gives room for a local array of $4 words.
@allocate:
	lw	$2,@used
	sll	$3,$4,2
	addu	$3,$2,$3
	srl	$5,$3,${Math.log2(chunkBytes)}
	bne	$5,$0,@.large
	sw	$3,@used
	la	$3,@chunk
	addu	$2,$3,$2
	jr	$31
@.large:
	la	$5,@heapAllocate
	j	@request

# Takes back the array at $4, which is the newest.
@release:
	la	$2,@chunk
	subu	$2,$4,$2
	srl	$3,$2,${Math.log2(chunkBytes)}
	bne	$3,$0,@.large
	sw	$2,@used
	jr	$31
@.large:
	j	@heapFree

# Gives $4 words of zeros for a global array.
@allocateZeroed:
	sltu	$2,$4,1
	addu	$4,$4,$2	# an empty array needs an address too
	la	$5,@heapZeroed
	j	@request

# Asks the routine $5 for $4 words.
@request:
	subu	$sp,$sp,24
	sw	$31,16($sp)
	sw	$4,20($sp)
	srl	$2,$4,28	# SimpleScalar would grant a gigabyte or more, on top of the stack
	bne	$2,$0,@.refused
	sll	$4,$4,2
	jal	$31,$5
	beq	$2,$0,@.refused
	lw	$31,16($sp)
	addu	$sp,$sp,24
	jr	$31
@.refused:
	lw	$4,20($sp)
	j	@outOfMemory

@noRoom:
	.ascii	"error: out of memory for an array of %d elements\\n"
	.byte	0

@outOfMemory:
	move	$5,$4
	la	$4,@noRoom
	j	@fault
`;
}
