/* NULL, size_t and offsetof. */
#ifndef _STDDEF_H_
#define _STDDEF_H_

#include <sys/types.h>

#define offsetof(type, field) __builtin_offsetof(type, field)

#endif
