/*
 * Turning interrupts off and on. With one processor, code that runs with
 * interrupts off and does not sleep cannot be disturbed:
 *
 *	int spl = splhigh();
 *	... use shared data ...
 *	splx(spl);
 *
 * Each function returns the level from before, so such sections can nest.
 */
#ifndef _MACHINE_SPL_H_
#define _MACHINE_SPL_H_

#define SPL_HIGH 15

extern int curspl;		/* 0 while interrupts are on, else SPL_HIGH */
extern int in_interrupt;	/* true inside a device's handler */

int splhigh(void);
int spl0(void);
int splx(int level);

/* Rests until some device asks for attention. Call with interrupts off. */
void cpu_wait(void);

/* The same, and then handles the interrupt. */
void cpu_idle(void);

/* Stops the processor for good. */
void cpu_halt(void) __attribute__((__noreturn__));

#endif
