/*
 * Three small system calls: _exit, printint and reversestring.
 *
 * Each argument was chosen by a program and may be anything. A handler
 * answers a bad one with an error code; it must never crash the kernel.
 */
#include <types.h>
#include <lib.h>
#include <syscall.h>
#include <thread.h>
#include <kern/errno.h>

/* Ends the program. thread_exit prints the code and frees the memory. */
void sys__exit(int exitcode)
{
	thread_exit(exitcode);
}

/* Prints a number. The result is 0 if it is even and 1 if it is odd. */
int sys_printint(int number, int32_t *retval)
{
	kprintf("%d\n", number);

	/* Not number % 2 alone: in C that is -1 for a negative odd number. */
	*retval = number % 2 != 0;
	return 0;
}

/*
 * Prints length characters, last first. The result is 0 if the length is even
 * and 1 if it is odd.
 *
 * The string may be far larger than the kernel's 4 KiB stack, so it is fetched
 * a character at a time, and twice, so that a bad pointer prints nothing.
 */
int sys_reversestring(const_userptr_t string, int length, int32_t *retval)
{
	char ch;
	int i, err = 0;

	if (length < 0) {
		return EINVAL;
	}
	for (i = 0; !err && i < length; i++) {
		err = copyin(string + i, &ch, 1);
	}
	for (i = length - 1; !err && i >= 0; i--) {
		err = copyin(string + i, &ch, 1);
		if (!err) {
			kprintf("%c", ch);
		}
	}
	if (err) {
		return err;
	}
	kprintf("\n");

	*retval = length % 2;
	return 0;
}
