/* Reads one line and prints it in capitals. */
#include <stdio.h>

int main(void)
{
	int ch;

	do {
		ch = getchar();
		putchar(ch >= 'a' && ch <= 'z' ? ch - 'a' + 'A' : ch);
	} while (ch != '\n' && ch != EOF);
	return 0;
}
