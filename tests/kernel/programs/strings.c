/* Checks the C library's string and memory functions. Silent unless one is wrong. */
#include <assert.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define SIZE 48

static char block[SIZE] __attribute__((aligned(4)));

static void number_block(void)
{
	int i;

	for (i = 0; i < SIZE; i++) {
		block[i] = i;
	}
}

static void check_move_and_fill(int to, int from, int size)
{
	int i;

	number_block();
	memmove(block + to, block + from, size);
	for (i = 0; i < SIZE; i++) {
		assert(block[i] == (i >= to && i < to + size ? i - to + from : i));
	}
	number_block();
	memset(block + to, 0x1fe, size);
	for (i = 0; i < SIZE; i++) {
		assert(block[i] == (i >= to && i < to + size ? (char)0xfe : i));
	}
}

int main(void)
{
	const char *path = "a/b/c";
	char words[] = "  one, two";
	int i;

	/* Every alignment and overlap of two blocks. */
	for (i = 0; i < 5 * 5 * 40; i++) {
		check_move_and_fill(i % 5, i / 5 % 5, i / 25);
	}

	assert(strcmp("ab", "abc") < 0 && strcmp("\xe9", "z") > 0 && strcmp("", "") == 0);
	assert(strncmp("abc", "abd", 2) == 0 && memcmp("a\0b", "a\0c", 3) < 0);
	assert(strchr(path, '/') == path + 1 && strrchr(path, '/') == path + 3);
	assert(strchr(path, 'x') == NULL && strrchr(path, '\0') == path + 5);
	assert(memcmp(strncpy(block, "ab", 4), "ab\0\0", 4) == 0);
	assert(strcmp(strcat(block, "cd"), "abcd") == 0);
	assert(strcmp(strtok(words, ", "), "one") == 0 && strcmp(strtok(NULL, ", "), "two") == 0);
	assert(strtok(NULL, ", ") == NULL);
	assert(atoi(" -2147483648x") == INT_MIN && atoi("+12") == 12 && atoi("x") == 0);
	assert(strcmp(strerror(-1), "Unknown error") == 0);

	assert(snprintf(block, 4, "%s", path) == 5 && strcmp(block, "a/b") == 0);
	assert(snprintf(NULL, 0, "%d", 1000) == 4);
	snprintf(block, SIZE, "%-4.2s|%*c|%p|%%", "abc", -2, 'x', (void *)0xbeef);
	assert(strcmp(block, "ab  |x |0xbeef|%") == 0);
	return 0;
}
