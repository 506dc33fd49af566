/* The kernel's basic types. Every kernel source includes this first. */
#ifndef _TYPES_H_
#define _TYPES_H_

#include <kern/types.h>

typedef u_int32_t vaddr_t;	/* an address as the processor's program sees it */
typedef u_int32_t paddr_t;	/* an address in RAM */

/*
 * A pointer that came from a program. It may point anywhere, so the kernel
 * must reach through it only with copyin, copyout and copyinstr.
 */
struct __user_byte {
	char opaque;
};
typedef struct __user_byte *userptr_t;
typedef const struct __user_byte *const_userptr_t;

#endif
