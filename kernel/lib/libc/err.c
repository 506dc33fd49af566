/*
 * Error messages. See <err.h>.
 */
#include <err.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static void write_error(const char *text)
{
	write(STDERR_FILENO, text, strlen(text));
}

static void complain(const char *reason, const char *format, va_list values)
{
	vdprintf(STDERR_FILENO, format, values);
	if (reason != NULL) {
		write_error(": ");
		write_error(reason);
	}
	write_error("\n");
}

void warn(const char *format, ...)
{
	va_list values;

	va_start(values, format);
	complain(strerror(errno), format, values);
	va_end(values);
}

void warnx(const char *format, ...)
{
	va_list values;

	va_start(values, format);
	complain(NULL, format, values);
	va_end(values);
}

void err(int code, const char *format, ...)
{
	va_list values;

	va_start(values, format);
	complain(strerror(errno), format, values);
	va_end(values);
	exit(code);
}

void errx(int code, const char *format, ...)
{
	va_list values;

	va_start(values, format);
	complain(NULL, format, values);
	va_end(values);
	exit(code);
}
