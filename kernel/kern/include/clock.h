/* Time: the periodic tick, and the time of day. */
#ifndef _CLOCK_H_
#define _CLOCK_H_

#include <types.h>

#define HZ 100	/* ticks in a second */

/* Ticks since boot. */
extern volatile u_int32_t clock_ticks;

/* Called by the timer's interrupt handler at each tick. */
void hardclock(void);

void gettime(time_t *seconds, u_int32_t *nanoseconds);

#endif
