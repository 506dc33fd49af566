/*
 * System call handlers, called from mips_syscall.
 *
 * A handler returns 0 or an error code. The value that the program should
 * see comes back separately, through retval.
 */
#ifndef _SYSCALL_H_
#define _SYSCALL_H_

#include <types.h>

int sys_reboot(int how);
int sys_read(int fd, userptr_t buffer, size_t length, int32_t *retval);
int sys_write(int fd, userptr_t buffer, size_t length, int32_t *retval);
int sys___time(userptr_t user_seconds, userptr_t user_nanoseconds, int32_t *retval);
void sys__exit(int exitcode);
int sys_printint(int number, int32_t *retval);
int sys_reversestring(const_userptr_t string, int length, int32_t *retval);

#endif
