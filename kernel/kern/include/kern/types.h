/*
 * Types that the kernel and user programs agree on.
 *
 * Headers in this folder, <kern/...>, are seen by both sides.
 */
#ifndef _KERN_TYPES_H_
#define _KERN_TYPES_H_

typedef signed char int8_t;
typedef short int16_t;
typedef int int32_t;
typedef long long int64_t;

typedef unsigned char u_int8_t;
typedef unsigned short u_int16_t;
typedef unsigned int u_int32_t;
typedef unsigned long long u_int64_t;

typedef unsigned int size_t;
typedef int ssize_t;

typedef int32_t off_t;		/* position in a file */
typedef int32_t pid_t;		/* process number */
typedef int32_t time_t;		/* seconds since 1970 */

#define NULL ((void *)0)

#endif
