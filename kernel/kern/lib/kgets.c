/*
 * Reading a line from the keyboard.
 *
 * A terminal shows only what is sent to it, so the kernel has to echo each
 * key and rub out what is deleted. Only printable ASCII is accepted.
 */
#include <types.h>
#include <lib.h>

#define CONTROL(letter) ((letter) - 'A' + 1)
#define KEY_ESCAPE 27
#define KEY_DELETE 127

/* Arrow and function keys send escape, [ or O, perhaps digits, and a last character. */
static int getch_skipping_escapes(void)
{
	int ch = getch();

	while (ch == KEY_ESCAPE) {
		ch = getch();
		if (ch == '[' || ch == 'O') {
			do {
				ch = getch();
			} while (ch >= ' ' && ch < '@');
			ch = getch();
		}
	}
	return ch;
}

/* Rubs out up to count characters, and returns the line's new length. */
static size_t erase(size_t length, size_t count)
{
	for (; length > 0 && count > 0; length--, count--) {
		kprintf("\b \b");
	}
	return length;
}

/* The line is stored with a final zero and without its newline. */
void kgets(char *line, size_t size)
{
	size_t length = 0;
	int key;

	assert(size > 0);
	while ((key = getch_skipping_escapes()) != '\r' && key != '\n') {
		if (key == '\b' || key == KEY_DELETE) {
			length = erase(length, 1);
		} else if (key == CONTROL('U')) {
			length = erase(length, length);
		} else if (key >= ' ' && key <= '~' && length + 1 < size) {
			line[length++] = key;
			putch(key);
		}
	}
	line[length] = '\0';
	putch('\n');
}
