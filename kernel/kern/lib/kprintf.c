/*
 * Messages from the kernel, and its last words.
 *
 * A message is printed with interrupts off, so those of different threads
 * never mix.
 */
#include <types.h>
#include <lib.h>
#include <lamebus.h>
#include <stdarg.h>
#include <machine/spl.h>

static void put_on_console(void *unused, int ch)
{
	(void)unused;
	putch(ch);
}

int kprintf(const char *format, ...)
{
	int spl = splhigh();
	va_list values;
	int length;

	va_start(values, format);
	length = __format(put_on_console, NULL, format, values);
	va_end(values);
	splx(spl);
	return length;
}

void panic(const char *format, ...)
{
	static int panicking;
	va_list values;

	splhigh();

	/* If printing the message causes a second panic, just stop. */
	if (!panicking) {
		panicking = 1;
		kprintf("panic: ");
		va_start(values, format);
		__format(put_on_console, NULL, format, values);
		va_end(values);
	}
	lamebus_poweroff();
}

void badassert(const char *claim, const char *file, int line, const char *function)
{
	panic("Assertion failed: %s, at %s:%d (%s)\n", claim, file, line, function);
}
