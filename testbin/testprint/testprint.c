/*
 * Tests printint: prints each number from -1 to 3, and after each one what
 * printint returned for it, 0 for even and 1 for odd.
 */
#include <unistd.h>

int main(void)
{
	int number;

	for (number = -1; number <= 3; number++) {
		int result = printint(number);

		printint(result);
	}
	_exit(0);
}
