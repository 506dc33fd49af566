/* The limits of the system and of the integer types. */
#ifndef _LIMITS_H_
#define _LIMITS_H_

#include <kern/limits.h>

#define CHAR_BIT 8
#define INT_MAX  0x7fffffff
#define INT_MIN  (-INT_MAX - 1)
#define UINT_MAX 0xffffffffu

#endif
