/*
 * matmult [ROUNDS]
 *
 * Work for the processor: multiplies two random matrices, ROUNDS times over,
 * and checks each product. All arithmetic wraps round at 32 bits.
 */
#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define SIZE 64

typedef unsigned vector[SIZE];
typedef vector matrix[SIZE];

static matrix left, right, product;

static void randomize(matrix m)
{
	int row, column;

	for (row = 0; row < SIZE; row++) {
		for (column = 0; column < SIZE; column++) {
			m[row][column] = random();
		}
	}
}

static void multiply(void)
{
	int row, column, i;

	for (row = 0; row < SIZE; row++) {
		for (column = 0; column < SIZE; column++) {
			unsigned sum = 0;

			for (i = 0; i < SIZE; i++) {
				sum += left[row][i] * right[i][column];
			}
			product[row][column] = sum;
		}
	}
}

static void apply(matrix m, const vector in, vector out)
{
	int row, i;

	for (row = 0; row < SIZE; row++) {
		out[row] = 0;
		for (i = 0; i < SIZE; i++) {
			out[row] += m[row][i] * in[i];
		}
	}
}

/* Freivalds' check: applying the product must equal applying right, then left. */
static int product_is_right(void)
{
	vector probe, halfway, in_two_steps, in_one_step;
	int i;

	/* Odd, because an even factor could shift an error out of the 32 bits. */
	for (i = 0; i < SIZE; i++) {
		probe[i] = random() | 1;
	}
	apply(right, probe, halfway);
	apply(left, halfway, in_two_steps);
	apply(product, probe, in_one_step);
	return memcmp(in_one_step, in_two_steps, sizeof(vector)) == 0;
}

int main(int argc, char **argv)
{
	int rounds = argc > 1 ? atoi(argv[1]) : 1;
	unsigned checksum = 0;
	int round, i;

	if (rounds < 1) {
		errx(2, "Usage: matmult [ROUNDS], with ROUNDS at least 1");
	}
	for (round = 1; round <= rounds; round++) {
		randomize(left);
		randomize(right);
		multiply();
		if (!product_is_right()) {
			errx(1, "matmult: FAILED in round %d", round);
		}
		for (i = 0; i < SIZE; i++) {
			checksum += product[i][i];
		}
	}
	printf("matmult: passed, checksum %08x\n", checksum);
	return 0;
}
