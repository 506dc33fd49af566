/*
 * Safe access to a program's memory.
 *
 * A pointer from a program can be wrong in two ways. It can point into the
 * kernel, which would work, so that is refused here. Or it can point at
 * nothing, which faults; usercopy turns that into EFAULT instead of a panic.
 */
#include <types.h>
#include <lib.h>
#include <vm.h>
#include <kern/errno.h>
#include <machine/usercopy.h>

static int is_user_range(const_userptr_t start, size_t length)
{
	return (vaddr_t)start < USERTOP && length <= USERTOP - (vaddr_t)start;
}

int copyin(const_userptr_t user, void *kernel, size_t length)
{
	return is_user_range(user, length) ? usercopy(kernel, user, length) : EFAULT;
}

int copyout(const void *kernel, userptr_t user, size_t length)
{
	return is_user_range(user, length) ? usercopy(user, kernel, length) : EFAULT;
}

/* Goes a byte at a time, since the byte after the string may not exist. */
int copyinstr(const_userptr_t user, char *kernel, size_t max, size_t *got)
{
	size_t length = 0;

	do {
		if (length == max) {
			return ENAMETOOLONG;
		}
		if (copyin(user + length, &kernel[length], 1)) {
			return EFAULT;
		}
	} while (kernel[length++] != '\0');

	if (got != NULL) {
		*got = length;
	}
	return 0;
}
