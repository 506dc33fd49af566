/*
 * Ways for a program to end. Output is never left in a buffer, so there is
 * nothing to tidy up first.
 */
#include <assert.h>
#include <err.h>
#include <stdlib.h>
#include <unistd.h>

#define ABORT_CODE 255

void exit(int code)
{
	_exit(code);
}

void abort(void)
{
	_exit(ABORT_CODE);
}

void __assert_failed(const char *claim, const char *file, int line)
{
	warnx("Assertion failed: %s, at %s:%d", claim, file, line);
	abort();
}
