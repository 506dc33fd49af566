/*
 * The interrupt switch.
 *
 * curspl mirrors one bit of the status register. It is only ever written
 * while interrupts are off, so no handler sees the two disagree.
 */
#include <types.h>
#include <lib.h>
#include <machine/specialreg.h>
#include <machine/spl.h>

int curspl = SPL_HIGH;
int in_interrupt;

/* "memory" stops the compiler moving loads and stores across these. */
#define SET_STATUS(value) __asm__ volatile("mtc0 %0, $12; nop" : : "r"(value) : "memory")
#define INTERRUPTS_OFF()  SET_STATUS(STATUS_LISTEN_TO_BUS)
#define INTERRUPTS_ON()   SET_STATUS(STATUS_LISTEN_TO_BUS | STATUS_INTERRUPTS_ON)

/* WAIT is newer than MIPS-I, so the assembler has to be given its encoding. */
#define WAIT() __asm__ volatile(".word 0x42000020" : : : "memory")

int splx(int level)
{
	int before;

	INTERRUPTS_OFF();
	before = curspl;
	curspl = level;
	if (level == 0) {
		INTERRUPTS_ON();
	}
	return before;
}

int splhigh(void)
{
	return splx(SPL_HIGH);
}

int spl0(void)
{
	return splx(0);
}

/*
 * WAIT ends when a device asks for attention, even with interrupts off. Turning
 * them on first would be a race: the awaited one could come just before WAIT.
 */
void cpu_wait(void)
{
	assert(curspl > 0);
	WAIT();
}

void cpu_idle(void)
{
	cpu_wait();
	splx(spl0());
}

void cpu_halt(void)
{
	splhigh();
	for (;;) {
		WAIT();
	}
}
