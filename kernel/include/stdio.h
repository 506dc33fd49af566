/* Console input and output. <kern/format.h> has snprintf and lists the formats. */
#ifndef _STDIO_H_
#define _STDIO_H_

#include <kern/format.h>

#define EOF (-1)

int printf(const char *format, ...) PRINTF_LIKE(1, 2);
int vprintf(const char *format, va_list values);
int vdprintf(int fd, const char *format, va_list values);
int puts(const char *line);
int putchar(int ch);

/* The first call waits until a whole line has been typed. */
int getchar(void);

#endif
