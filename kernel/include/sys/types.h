/* size_t, off_t, pid_t and the integers of fixed size. */
#ifndef _SYS_TYPES_H_
#define _SYS_TYPES_H_

#include <kern/types.h>

#endif
