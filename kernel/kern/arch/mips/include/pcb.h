/* The machine's part of a thread: its kernel stack and its saved registers. */

#define STACK_SIZE 4096

#ifndef __ASSEMBLER__

#include <types.h>

/* What mips_switch pushes: the registers that a C function must preserve. */
struct switchframe {
	u_int32_t sf_s0, sf_s1, sf_s2, sf_s3, sf_s4, sf_s5, sf_s6, sf_s7, sf_s8;
	u_int32_t sf_gp;
	u_int32_t sf_ra;
};

struct pcb {
	vaddr_t pcb_switchstack;	/* address of its switchframe; must be first */
	vaddr_t pcb_kstack;		/* top of its kernel stack */
};

/* The stack that the kernel boots on, and the first thread keeps. */
extern char bootstack[STACK_SIZE];

/* Arranges that the first switch to pcb calls mi_threadstart(data1, data2, func). */
void md_initpcb(struct pcb *pcb, char *stack, void *data1, unsigned long data2,
		void (*func)(void *, unsigned long));

/* Leaves one thread for another. Returns when some thread switches back. */
void md_switch(struct pcb *from, struct pcb *to);

#endif
