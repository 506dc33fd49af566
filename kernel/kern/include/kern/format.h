/*
 * The formatter behind kprintf, printf and snprintf (lib/libc/format.c).
 *
 * It knows %d %i %u %o %x %X %p %c %s and %%, the flags - 0 # + and space,
 * a width, a precision and the sizes hh, h, l, ll and z. No floating point.
 */
#ifndef _KERN_FORMAT_H_
#define _KERN_FORMAT_H_

#include <kern/stdarg.h>
#include <kern/types.h>

/* Has the compiler compare a call's arguments with its format string. */
#define PRINTF_LIKE(format_at, values_at) \
	__attribute__((__format__(__printf__, format_at, values_at)))

/* Hands each character to put(context, ch), and returns how many there were. */
int __format(void (*put)(void *context, int ch), void *context,
	     const char *format, va_list values);

int snprintf(char *buffer, size_t size, const char *format, ...) PRINTF_LIKE(3, 4);
int vsnprintf(char *buffer, size_t size, const char *format, va_list values);

#endif
