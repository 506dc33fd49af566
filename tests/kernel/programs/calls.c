/* Passes the system calls the arguments that testA does not. */
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#define LONG_LENGTH 9001
#define USER_TOP ((char *)0x80000000)

static char text[LONG_LENGTH];

static void show(const char *what, int result)
{
	printf("%s: %d%s%s\n", what, result, result < 0 ? " " : "", result < 0 ? strerror(errno) : "");
}

static void reverse_edges(void)
{
	show("empty", reversestring("", 0));
	show("percent", reversestring("n%s%", 4));
	show("past the data", reversestring(text, 1 << 20));
	show("into the kernel", reversestring(USER_TOP - 2, 4));
	show("wrapping", reversestring((char *)0xfffffffe, INT_MAX));
	show("most negative", reversestring(text, INT_MIN));
}

static void reverse_long(void)
{
	int i;

	for (i = 0; i < LONG_LENGTH; i++) {
		text[i] = 'a' + i % 23;
	}
	show("long", reversestring(text, LONG_LENGTH));
}

static void others(void)
{
	time_t seconds;
	unsigned long nanoseconds;
	time_t result = __time(&seconds, &nanoseconds);

	show("time agrees", result == seconds && nanoseconds < 1000000000);
	show("time into code", __time((time_t *)others, NULL));
	show("write", write(STDERR_FILENO, "abc\n", 4));
	show("write null", write(STDOUT_FILENO, NULL, 4));
	show("write closed", write(3, "x", 1));
	show("read closed", read(3, text, 1));
	show("reboot", reboot(99));
	show("fork", fork());
	show("printint", printint(INT_MIN));
}

int main(int argc, char **argv)
{
	const char *group = argv[argc - 1];

	if (strcmp(group, "edges") == 0) {
		reverse_edges();
	} else if (strcmp(group, "long") == 0) {
		reverse_long();
	} else {
		others();
	}
	return -7;
}
