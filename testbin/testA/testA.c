/*
 * Tests printint, reversestring and _exit together, with bad arguments as well
 * as good ones. The exit code is the number of wrong answers.
 */
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#define KERNEL_ADDRESS ((const char *)0x80000000)

static int wrong;

static void expect(const char *what, int result, int wanted)
{
	if (result != wanted) {
		printf("testA: %s gave %d, not %d\n", what, result, wanted);
		wrong++;
	}
}

static void expect_error(const char *what, int result, int error)
{
	if (result != -1 || errno != error) {
		printf("testA: %s should fail with \"%s\"\n", what, strerror(error));
		wrong++;
	}
}

int main(void)
{
	expect("an even number", printint(42), 0);
	expect("an odd number", printint(7), 1);
	expect("a negative odd number", printint(-3), 1);

	expect("an even length", reversestring("stressed", 8), 0);
	expect("an odd length", reversestring("lever", 5), 1);

	expect_error("a null pointer", reversestring(NULL, 4), EFAULT);
	expect_error("a negative length", reversestring("abc", -1), EINVAL);
	expect_error("a kernel address", reversestring(KERNEL_ADDRESS, 4), EFAULT);

	printf("testA: %s\n", wrong == 0 ? "passed" : "FAILED");
	_exit(wrong);
}
