/*
 * Formatting into a buffer. Shared by the kernel and the C library.
 *
 * What does not fit is dropped, but still counted in the result.
 */
#include <kern/format.h>

struct space {
	char *next;
	size_t left;	/* including the place of the final zero */
};

static void store(void *context, int ch)
{
	struct space *space = context;

	if (space->left > 1) {
		*space->next++ = ch;
		space->left--;
	}
}

int vsnprintf(char *buffer, size_t size, const char *format, va_list values)
{
	struct space space = { buffer, size };
	int length = __format(store, &space, format, values);

	if (size > 0) {
		*space.next = '\0';
	}
	return length;
}

int snprintf(char *buffer, size_t size, const char *format, ...)
{
	va_list values;
	int length;

	va_start(values, format);
	length = vsnprintf(buffer, size, format, values);
	va_end(values);
	return length;
}
