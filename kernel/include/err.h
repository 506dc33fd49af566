/*
 * One-line error messages. warn and err add what errno means; warnx and errx
 * do not. err and errx then exit with the code.
 */
#ifndef _ERR_H_
#define _ERR_H_

#include <kern/format.h>

void warn(const char *format, ...) PRINTF_LIKE(1, 2);
void warnx(const char *format, ...) PRINTF_LIKE(1, 2);
void err(int code, const char *format, ...) PRINTF_LIKE(2, 3) __attribute__((__noreturn__));
void errx(int code, const char *format, ...) PRINTF_LIKE(2, 3) __attribute__((__noreturn__));

#endif
