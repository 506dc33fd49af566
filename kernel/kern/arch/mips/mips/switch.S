/*
 * Switching between threads.
 *
 * To each thread, mips_switch is an ordinary call that takes a long time to
 * return. So it saves only what any function must: struct switchframe.
 */
#include <machine/asm.h>

#define SWITCHFRAME_SIZE 44

	.set noreorder
	.text

/* Stores or loads each register of the switchframe at sp. */
.macro	each_register operation
	.set	position, 0
	.irp	register, $s0, $s1, $s2, $s3, $s4, $s5, $s6, $s7, $fp, $gp, $ra
	\operation \register, position($sp)
	.set	position, position + 4
	.endr
.endm

/* void mips_switch(struct pcb *from, struct pcb *to), with interrupts off */
FUNCTION(mips_switch)
	addiu	$sp, $sp, -SWITCHFRAME_SIZE
	each_register sw
	sw	$sp, 0($a0)		/* from->pcb_switchstack */

	lw	$sp, 0($a1)		/* from here on we are the other thread */
	nop
	each_register lw
	nop
	jr	$ra
	 addiu	$sp, $sp, SWITCHFRAME_SIZE
END(mips_switch)

/* A new thread "returns" to here, with the registers that md_initpcb chose. */
FUNCTION(mips_threadstart)
	move	$a0, $s0
	move	$a1, $s1
	move	$a2, $s2
	j	mi_threadstart
	 move	$ra, $zero		/* no caller: backtraces end here */
END(mips_threadstart)
