/*
 * The timer card: a countdown that gives the kernel its tick, and a clock.
 */
#include <types.h>
#include <lib.h>
#include <clock.h>
#include <dev.h>
#include <lamebus.h>

#define REG_SECONDS     0
#define REG_NANOSECONDS 4
#define REG_REPEAT      8
#define REG_EXPIRED     12	/* reading it ends the interrupt */
#define REG_COUNTDOWN   16	/* in microseconds; writing it starts the timer */

static int slot;

static void timer_interrupt(void)
{
	if (lamebus_read(slot, REG_EXPIRED)) {
		hardclock();
	}
}

void timer_bootstrap(void)
{
	slot = lamebus_find(LAMEBUS_TIMER);
	if (slot == LAMEBUS_NO_SLOT) {
		panic("sys161.conf has no timer device\n");
	}
	lamebus_set_handler(slot, timer_interrupt);
	lamebus_write(slot, REG_REPEAT, 1);
	lamebus_write(slot, REG_COUNTDOWN, 1000000 / HZ);
}

void gettime(time_t *seconds, u_int32_t *nanoseconds)
{
	/* Try again if a new second began between the two reads. */
	do {
		*seconds = lamebus_read(slot, REG_SECONDS);
		*nanoseconds = lamebus_read(slot, REG_NANOSECONDS);
	} while (*seconds != (time_t)lamebus_read(slot, REG_SECONDS));
}
