/**
 * The system layer: the only part of the runtime that differs between targets. Every layer has these routines:
 *
 *     put($4)  putError($4)   write one byte          heapAllocate($4)  heapZeroed($4)   bytes, or 0 if there are none
 *     get()                   a byte, or -1           heapFree($4)
 *     unget($4)  flush()  exit($4)
 */

/** A program may export a function of any name, so each layer takes the least likely spelling that its library has. */
interface LibraryNames {
  readonly putc: string;
  readonly getc: string;
  readonly ungetc: string;
  readonly fflush: string;
  readonly malloc: string;
  readonly calloc: string;
  readonly free: string;
}

/** Going through stdio keeps the order of output, and the place in the input, in step with C code. */
function libraryLayer(names: LibraryNames): string {
  return `
@put:
	lw	$5,stdout
	j	${names.putc}

@putError:
	lw	$5,stderr
	j	${names.putc}

@get:
	lw	$4,stdin
	j	${names.getc}

@unget:
	lw	$5,stdin
	j	${names.ungetc}

@flush:
	lw	$4,stdout
	j	${names.fflush}

@exit:
	j	exit

@heapAllocate:
	j	${names.malloc}

@heapZeroed:
	li	$5,1
	j	${names.calloc}

@heapFree:
	j	${names.free}
`;
}

export const sstrixLayer = libraryLayer({
  putc: "fputc",
  getc: "fgetc",
  ungetc: "ungetc",
  fflush: "fflush",
  malloc: "malloc",
  calloc: "calloc",
  free: "free",
});

export const glibcLayer = libraryLayer({
  putc: "_IO_putc",
  getc: "_IO_getc",
  ungetc: "_IO_ungetc",
  fflush: "_IO_fflush",
  malloc: "__libc_malloc",
  calloc: "__libc_calloc",
  free: "__libc_free",
});

export const spimLayer = `
@put:
	li	$2,11		# print_character
	syscall
	jr	$31

@byte:
	.word	0

@putError:
	la	$5,@byte
	sb	$4,0($5)
	li	$4,2
	li	$6,1
	li	$2,15		# write
	syscall
	jr	$31

	.comm	@putBack,4	# one more than the byte that was put back, or 0

@get:
	la	$5,@putBack
	lw	$2,0($5)
	sw	$0,0($5)
	subu	$2,$2,1
	bgez	$2,@.done
	li	$4,0
	la	$5,@byte
	li	$6,1
	li	$2,14		# read: unlike read_character, it tells when the input ends
	syscall
	move	$3,$2
	li	$2,-1
	blez	$3,@.done
	lbu	$2,0($5)
@.done:
	jr	$31

@unget:
	addu	$4,$4,1
	la	$5,@putBack
	sw	$4,0($5)
	jr	$31

@flush:
	jr	$31

@exit:
	li	$2,17		# exit2
	syscall

	.comm	@heapTop,4	# where the next block starts: the last to come is the first to go

@heapAllocate:
	move	$6,$4
	li	$4,0
	li	$2,9		# sbrk
	syscall
	la	$5,@heapTop
	lw	$3,0($5)
	bne	$3,$0,@.started
	move	$3,$2
@.started:
	addu	$6,$3,$6
	sw	$6,0($5)
	subu	$4,$6,$2	# how far the block reaches past the memory that we have
	blez	$4,@.done
	li	$2,9
	syscall
@.done:
	move	$2,$3
	jr	$31

@heapZeroed:
	move	$7,$31
	jal	@heapAllocate	# keeps $7, and leaves the block's end in $6
@.clear:
	subu	$6,$6,4
	sw	$0,0($6)
	bne	$6,$2,@.clear
	jr	$7

@heapFree:
	la	$5,@heapTop
	sw	$4,0($5)
	jr	$31
`;
