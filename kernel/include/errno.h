/* Why the last failed system call failed. Success leaves it alone. */
#ifndef _ERRNO_H_
#define _ERRNO_H_

#include <kern/errno.h>

extern int errno;

#endif
