/*
 * sort [ROUNDS]
 *
 * Work for the processor: sorts an array of random numbers with quicksort,
 * ROUNDS times over, and checks each result.
 */
#include <err.h>
#include <stdio.h>
#include <stdlib.h>

#define COUNT 16384

static unsigned numbers[COUNT];

/* Moves small numbers down and large ones up. Returns the last of the small. */
static int partition(int first, int last)
{
	unsigned pivot = numbers[first + (last - first) / 2];

	for (;; first++, last--) {
		unsigned held;

		while (numbers[first] < pivot) {
			first++;
		}
		while (numbers[last] > pivot) {
			last--;
		}
		if (first >= last) {
			return last;
		}
		held = numbers[first];
		numbers[first] = numbers[last];
		numbers[last] = held;
	}
}

static void quicksort(int first, int last)
{
	if (first < last) {
		int split = partition(first, last);

		quicksort(first, split);
		quicksort(split + 1, last);
	}
}

static int is_sorted(void)
{
	int i = 1;

	while (i < COUNT && numbers[i - 1] <= numbers[i]) {
		i++;
	}
	return i == COUNT;
}

/* Depends on which numbers there are, but not on their order. */
static unsigned fingerprint(void)
{
	unsigned sum = 0;
	int i;

	for (i = 0; i < COUNT; i++) {
		sum += numbers[i] * (numbers[i] >> 7 | 1);
	}
	return sum;
}

int main(int argc, char **argv)
{
	int rounds = argc > 1 ? atoi(argv[1]) : 1;
	unsigned checksum = 0, before;
	int round, i;

	if (rounds < 1) {
		errx(2, "Usage: sort [ROUNDS], with ROUNDS at least 1");
	}
	for (round = 1; round <= rounds; round++) {
		for (i = 0; i < COUNT; i++) {
			numbers[i] = random();
		}
		before = fingerprint();
		quicksort(0, COUNT - 1);
		if (!is_sorted() || fingerprint() != before) {
			errx(1, "sort: FAILED in round %d", round);
		}
		checksum += numbers[COUNT / 2];
	}
	printf("sort: passed, checksum %08x\n", checksum);
	return 0;
}
