/*
 * The kernel's first instructions.
 *
 * The boot loader jumps to __start with the boot arguments, one string, in a0.
 * C needs a stack, and traps need somewhere to go; after that kmain takes over.
 *
 * In all the assembly files, the instruction after a jump or branch runs
 * before the jump takes effect (it is indented to show that), and a loaded
 * value cannot be used by the very next instruction.
 */
#include <machine/asm.h>
#include <machine/pcb.h>
#include <machine/specialreg.h>

#define VECTOR_PAGE     0x8000	/* upper half of both addresses */
#define TLB_MISS_VECTOR 0x00
#define GENERAL_VECTOR  0x80

	.set noreorder
	.text

FUNCTION(__start)
	la	$sp, bootstack + STACK_SIZE - ARGUMENT_SPACE

	/* A trap goes to one of two fixed addresses. Plant a jump at each. */
	la	$t0, vector_jump
	lw	$t1, 0($t0)
	lw	$t2, 4($t0)
	lui	$t0, VECTOR_PAGE
	sw	$t1, TLB_MISS_VECTOR($t0)
	sw	$t2, TLB_MISS_VECTOR + 4($t0)
	sw	$t1, GENERAL_VECTOR($t0)
	sw	$t2, GENERAL_VECTOR + 4($t0)

	/* Use those vectors and not the ROM's. Interrupts stay off for now. */
	li	$t0, STATUS_LISTEN_TO_BUS
	mtc0	$t0, C0_STATUS
	mtc0	$zero, C0_CAUSE

	jal	kmain			/* never returns */
	 nop
1:	b	1b
	 nop
END(__start)

vector_jump:
	j	common_exception
	 nop

	.bss
	.balign	8
	.globl	bootstack
	.type	bootstack, @object
bootstack:
	.space	STACK_SIZE
END(bootstack)
