/*
 * Reading a decimal number. Shared by the kernel and the C library.
 */
#include <kern/string.h>

int atoi(const char *string)
{
	unsigned magnitude = 0;	/* unsigned, so that the most negative int fits */
	char sign;

	while (*string == ' ' || (*string >= '\t' && *string <= '\r')) {
		string++;
	}
	sign = *string;
	if (sign == '-' || sign == '+') {
		string++;
	}
	for (; *string >= '0' && *string <= '9'; string++) {
		magnitude = 10 * magnitude + (*string - '0');
	}
	return sign == '-' ? -magnitude : magnitude;
}
