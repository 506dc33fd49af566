/*
 * strtok remembers its place in a global, so the kernel, which has many
 * threads, does without it.
 */
#include <string.h>

char *strtok(char *string, const char *separators)
{
	static char *rest;

	return strtok_r(string, separators, &rest);
}
