/*
 * __time: the time of day. The program may pass NULL for either pointer.
 */
#include <types.h>
#include <lib.h>
#include <clock.h>
#include <syscall.h>

int sys___time(userptr_t user_seconds, userptr_t user_nanoseconds, int32_t *retval)
{
	time_t seconds;
	u_int32_t nanoseconds;
	int err = 0;

	gettime(&seconds, &nanoseconds);
	if (user_seconds != NULL) {
		err = copyout(&seconds, user_seconds, sizeof(seconds));
	}
	if (!err && user_nanoseconds != NULL) {
		err = copyout(&nanoseconds, user_nanoseconds, sizeof(nanoseconds));
	}
	*retval = seconds;
	return err;
}
