/*
 * Strings that end with a zero byte. Shared by the kernel and the C library.
 */
#include <kern/string.h>

size_t strlen(const char *string)
{
	return strchr(string, '\0') - string;
}

int strncmp(const char *left, const char *right, size_t max)
{
	for (; max > 0; left++, right++, max--) {
		if (*left != *right || *left == '\0') {
			return (unsigned char)*left - (unsigned char)*right;
		}
	}
	return 0;
}

int strcmp(const char *left, const char *right)
{
	return strncmp(left, right, (size_t)-1);
}

char *strcpy(char *to, const char *from)
{
	return memcpy(to, from, strlen(from) + 1);
}

/* Pads with zeros. As in standard C, a string that does not fit gets none. */
char *strncpy(char *to, const char *from, size_t size)
{
	size_t i;

	for (i = 0; i < size; i++) {
		to[i] = *from != '\0' ? *from++ : '\0';
	}
	return to;
}

char *strcat(char *to, const char *from)
{
	strcpy(to + strlen(to), from);
	return to;
}

/* The final zero counts as part of the string, here and in strrchr. */
char *strchr(const char *string, int wanted)
{
	for (; *string != (char)wanted; string++) {
		if (*string == '\0') {
			return NULL;
		}
	}
	return (char *)string;
}

char *strrchr(const char *string, int wanted)
{
	const char *last = NULL;

	do {
		if (*string == (char)wanted) {
			last = string;
		}
	} while (*string++ != '\0');
	return (char *)last;
}

char *strtok_r(char *string, const char *separators, char **rest)
{
	char *start = string != NULL ? string : *rest;
	char *end;

	while (*start != '\0' && strchr(separators, *start) != NULL) {
		start++;
	}
	end = start;
	while (strchr(separators, *end) == NULL) {
		end++;
	}
	*rest = *end != '\0' ? end + 1 : end;
	*end = '\0';
	return start != end ? start : NULL;
}
