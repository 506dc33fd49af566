/*
 * Pseudo-random numbers, by Marsaglia's xorshift. The same seed always gives
 * the same sequence. Good for test data, and useless for secrets.
 */
#include <stdlib.h>

/* Any value but zero, which the generator can never leave. */
#define DEFAULT_STATE 0x161cafe

static u_int32_t state = DEFAULT_STATE;

void srandom(unsigned long seed)
{
	state = seed != 0 ? seed : DEFAULT_STATE;
}

long random(void)
{
	state ^= state << 13;
	state ^= state >> 17;
	state ^= state << 5;
	return state & RAND_MAX;
}
