/* Odds and ends. There is no malloc, because the kernel has no sbrk yet. */
#ifndef _STDLIB_H_
#define _STDLIB_H_

#include <sys/types.h>

#define EXIT_SUCCESS 0
#define EXIT_FAILURE 1

void exit(int code) __attribute__((__noreturn__));
void abort(void) __attribute__((__noreturn__));

int atoi(const char *string);

#define RAND_MAX 0x7fffffff

long random(void);
void srandom(unsigned long seed);

#endif
