/*
 * The way into the kernel, and the way back out.
 *
 * Every system call, fault and interrupt arrives at common_exception, in
 * kernel mode with interrupts off. It saves the registers as a struct
 * trapframe, calls mips_trap, and loads them again. Until they are saved only
 * k0 and k1 may be touched; compiled code leaves those two alone.
 */
#include <machine/asm.h>
#include <machine/specialreg.h>

/* Where each word of the trapframe is, counting from sp. */
#define FIELD(index) (ARGUMENT_SPACE + 4 * (index))
#define TF_VADDR  FIELD(0)
#define TF_STATUS FIELD(1)
#define TF_CAUSE  FIELD(2)
#define TF_LO     FIELD(3)
#define TF_HI     FIELD(4)
#define TF_RA     FIELD(5)
#define TF_GP     FIELD(33)
#define TF_SP     FIELD(34)
#define TF_S8     FIELD(35)
#define TF_EPC    FIELD(36)
#define FRAME_SIZE FIELD(38)	/* one spare word keeps sp a multiple of 8 */

	.set noreorder
	.set noat
	.text

/* Stores or loads the general registers, apart from sp, k0 and k1. */
.macro	each_register operation
	/* Registers 1 to 25 are at, v0-v1, a0-a3, t0-t7, s0-s7 and t8-t9. */
	.irp	number, 1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20,21,22,23,24,25
	\operation $\number, FIELD(5 + \number)($sp)
	.endr
	\operation $gp, TF_GP($sp)
	\operation $fp, TF_S8($sp)
	\operation $ra, TF_RA($sp)
.endm

FUNCTION(common_exception)
	/* A program's sp cannot be trusted: move to its thread's kernel stack. */
	mfc0	$k0, C0_STATUS
	move	$k1, $sp
	andi	$k0, $k0, STATUS_WAS_USER
	beqz	$k0, 1f
	 lui	$k0, %hi(curkstack)
	lw	$sp, %lo(curkstack)($k0)
	nop
1:	addiu	$sp, $sp, -FRAME_SIZE

	sw	$k1, TF_SP($sp)
	each_register sw
	mfc0	$t0, C0_BADVADDR
	mfc0	$t1, C0_STATUS
	mfc0	$t2, C0_CAUSE
	mfc0	$t3, C0_EPC
	mflo	$t4
	mfhi	$t5
	sw	$t0, TF_VADDR($sp)
	sw	$t1, TF_STATUS($sp)
	sw	$t2, TF_CAUSE($sp)
	sw	$t3, TF_EPC($sp)
	sw	$t4, TF_LO($sp)
	sw	$t5, TF_HI($sp)

	jal	mips_trap
	 addiu	$a0, $sp, ARGUMENT_SPACE

exception_return:
	lw	$t0, TF_STATUS($sp)
	lw	$t1, TF_LO($sp)
	lw	$t2, TF_HI($sp)
	mtc0	$t0, C0_STATUS
	mtlo	$t1
	mthi	$t2
	each_register lw
	lw	$k0, TF_EPC($sp)
	lw	$sp, TF_SP($sp)
	jr	$k0
	 rfe				/* back to the earlier mode */
END(common_exception)

/*
 * void asm_usermode(struct trapframe *tf)
 *
 * A new program starts by "returning" from a trap that never happened.
 */
FUNCTION(asm_usermode)
	b	exception_return
	 addiu	$sp, $a0, -ARGUMENT_SPACE
END(asm_usermode)
