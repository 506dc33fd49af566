/*
 * The registers of interrupted code, as exception.S saves them on the kernel
 * stack. They are loaded back afterwards, so changing a field changes the
 * register. exception.S depends on the order.
 */
#ifndef _MACHINE_TRAPFRAME_H_
#define _MACHINE_TRAPFRAME_H_

#include <lib.h>

struct trapframe {
	u_int32_t tf_vaddr;	/* the address at fault, if there is one */
	u_int32_t tf_status;
	u_int32_t tf_cause;
	u_int32_t tf_lo, tf_hi;
	u_int32_t tf_ra;
	u_int32_t tf_at;
	u_int32_t tf_v0, tf_v1;
	u_int32_t tf_a0, tf_a1, tf_a2, tf_a3;
	u_int32_t tf_t0, tf_t1, tf_t2, tf_t3, tf_t4, tf_t5, tf_t6, tf_t7;
	u_int32_t tf_s0, tf_s1, tf_s2, tf_s3, tf_s4, tf_s5, tf_s6, tf_s7;
	u_int32_t tf_t8, tf_t9;
	u_int32_t tf_k0, tf_k1;	/* not saved: the trap code works in these */
	u_int32_t tf_gp;
	u_int32_t tf_sp;
	u_int32_t tf_s8;
	u_int32_t tf_epc;	/* where execution resumes */
};

/* Why the processor trapped: CAUSE_CODE(tf_cause). */
#define EX_IRQ  0
#define EX_MOD  1
#define EX_TLBL 2
#define EX_TLBS 3
#define EX_ADEL 4
#define EX_ADES 5
#define EX_IBE  6
#define EX_DBE  7
#define EX_SYS  8
#define EX_BP   9
#define EX_RI   10
#define EX_CPU  11
#define EX_OVF  12

void mips_trap(struct trapframe *tf);
void mips_syscall(struct trapframe *tf);

/* Enters user mode with these registers. tf must be on the thread's own stack. */
void mips_usermode(struct trapframe *tf) NORETURN;

/* Enters user mode at a program's first instruction. */
void md_usermode(int argc, userptr_t argv, vaddr_t stackptr, vaddr_t entrypoint) NORETURN;

#endif
