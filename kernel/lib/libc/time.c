/*
 * The time of day in whole seconds.
 */
#include <unistd.h>

time_t time(time_t *seconds)
{
	return __time(seconds, NULL);
}
