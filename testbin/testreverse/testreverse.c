/*
 * Tests reversestring: prints a string backwards, and then what the call
 * returned, 0 for an even length and 1 for an odd one.
 */
#include <string.h>
#include <unistd.h>

int main(void)
{
	const char *text = "HelloWorld";
	int result = reversestring(text, strlen(text));

	printint(result);
	_exit(0);
}
