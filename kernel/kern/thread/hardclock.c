/*
 * The clock tick. It is what stops one thread keeping the processor for ever.
 */
#include <types.h>
#include <clock.h>
#include <scheduler.h>

volatile u_int32_t clock_ticks;

void hardclock(void)
{
	clock_ticks++;
	scheduler_end_turn();
}
