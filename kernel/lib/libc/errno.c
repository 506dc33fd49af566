/*
 * Why the last failed system call failed. The stubs in syscalls-mips.S set it.
 */
#include <errno.h>

int errno = 0;
