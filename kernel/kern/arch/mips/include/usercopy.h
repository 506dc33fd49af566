/* The one piece of kernel code that is allowed to touch a bad address. */
#ifndef _MACHINE_USERCOPY_H_
#define _MACHINE_USERCOPY_H_

#include <types.h>

/* Copies bytes. Returns 0, or EFAULT if an address could not be translated. */
int usercopy(void *to, const void *from, size_t length);

/* After a fault between usercopy and this label, mips_trap resumes here. */
extern char usercopy_failed[];

#endif
