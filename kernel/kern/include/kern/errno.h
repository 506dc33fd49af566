/*
 * Error codes. A kernel function returns 0 or one of these; a program finds
 * it in errno. lib/libc/strerror.c says what each one means.
 */
#ifndef _KERN_ERRNO_H_
#define _KERN_ERRNO_H_

#define EINVAL       1
#define EFAULT       2
#define ENAMETOOLONG 3
#define ENOMEM       4
#define EIO          5
#define ENOENT       6
#define ENOTDIR      7
#define EISDIR       8
#define EEXIST       9
#define EXDEV        10
#define EAGAIN       11
#define ESPIPE       12
#define EUNIMP       13
#define ENXIO        14
#define ENODEV       15
#define EBUSY        16
#define EIOCTL       17
#define ENOTEMPTY    18
#define ERANGE       19
#define ENOSPC       20
#define EMFILE       21
#define ENFILE       22
#define ENOSYS       23
#define ENOEXEC      24
#define E2BIG        25
#define EBADF        26

#endif
