/*
 * palin [WORD]...
 *
 * Says whether each word reads the same in both directions.
 * To start a program of your own, copy this folder.
 */
#include <stdio.h>
#include <string.h>

static int is_palindrome(const char *word)
{
	size_t length = strlen(word);
	size_t i;

	for (i = 0; i < length / 2; i++) {
		if (word[i] != word[length - 1 - i]) {
			return 0;
		}
	}
	return 1;
}

static void report(const char *word)
{
	printf("%s %s a palindrome\n", word, is_palindrome(word) ? "is" : "is not");
}

int main(int argc, char **argv)
{
	int i;

	if (argc < 2) {
		report("racecar");
	}
	for (i = 1; i < argc; i++) {
		report(argv[i]);
	}
	return 0;
}
