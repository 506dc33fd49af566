/*
 * The C half of thread switching; switch.S is the other.
 */
#include <types.h>
#include <lib.h>
#include <machine/asm.h>
#include <machine/pcb.h>
#include <machine/spl.h>

void mips_switch(struct pcb *from, struct pcb *to);
void mips_threadstart(void);

/* Where exception.S puts sp on a trap from user mode. */
vaddr_t curkstack;

/* Makes a new stack look as though its thread had once called mips_switch. */
void md_initpcb(struct pcb *pcb, char *stack, void *data1, unsigned long data2,
		void (*func)(void *, unsigned long))
{
	char *top = stack + STACK_SIZE;
	struct switchframe *frame = (struct switchframe *)(top - ARGUMENT_SPACE) - 1;

	bzero(frame, sizeof(*frame));
	frame->sf_ra = (vaddr_t)mips_threadstart;
	frame->sf_s0 = (vaddr_t)data1;
	frame->sf_s1 = data2;
	frame->sf_s2 = (vaddr_t)func;

	pcb->pcb_kstack = (vaddr_t)top;
	pcb->pcb_switchstack = (vaddr_t)frame;
}

void md_switch(struct pcb *from, struct pcb *to)
{
	assert(curspl > 0);
	curkstack = to->pcb_kstack;
	mips_switch(from, to);
}
