/* A program to step through. With an argument it passes that to printint, and does nothing else. */
#include <stdlib.h>
#include <unistd.h>

enum colour { RED, GREEN = 5, BLUE };

struct point {
	int x, y;
	enum colour colour;
	struct point *next;
	char name[8];
};

struct point origin = { 1, -2, GREEN, 0, "origin" };
int squares[4];
int total;

static int factorial(int n)
{
	int below;

	if (n <= 1)
		return 1;
	below = factorial(n - 1);
	return n * below;
}

static void spin(void)
{
	volatile int turn;

	for (turn = 0; turn < 300000; turn++) total ^= turn;
	total = 7;
}

int main(int argc, char **argv)
{
	struct point corner = { 3, 4, BLUE, &origin, "corner" };
	int i, product;

	if (argc > 1)
		return printint(atoi(argv[1]));
	product = factorial(4);
	spin();
	for (i = 0; i < 4; i++) {
		squares[i] = i * i;
	}
	total = product + corner.x;
	i = printint(total);
	return i;
}
