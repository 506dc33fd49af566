/* Has one of each thing that debug information describes. Tests find lines by their comments. */
typedef unsigned char byte;
enum colour { RED, GREEN = 5, BLUE = -2 };
struct hidden;
struct node {
	int id;
	unsigned ready : 1;
	int delta : 5;
	unsigned wide : 20;
	enum colour colour;
	const char *name;
	struct node *next;
	union {
		unsigned whole;
		byte parts[4];
	};
	long long big;
};

struct node last = {2, 0, 7, 1, BLUE, "last", 0, {0}, -1};
struct node first = {1, 1, -3, 0xabcde, GREEN, "first\n", &last, {0x01020304}, 1LL << 40};
short grid[2][3] = {{1, 2, 3}, {4, 5, -6}};
char word[8] = "hi";
double ratio = 1.5;
struct hidden *opaque;
volatile int sink;
int (*handler)(struct node *, int);

static inline __attribute__((always_inline)) int
twice(int value)
{
	sink = value; /* inlined */
	return value * 2;
}

__attribute__((noinline)) int
leaf(struct node *node, int depth)
{
	int total = node->id + depth; /* leaf body */

	/* no code */
	for (int step = 0; step < depth; step++) { /* loop head */
		int square = step * step;
		total += twice(square); /* inlining call */
	}
	return total;
}

__attribute__((noinline)) int
descend(struct node *node, int depth)
{
	int result;

	if (node->next == 0) {
		result = leaf(node, depth); /* calls leaf */
	} else {
		result = descend(node->next, depth + 1); /* recurses */
	}
	sink = result;
	return result + depth;
}

void
__start(void)
{
	handler = leaf;
	sink = descend(&first, 2); /* starts */
	for (;;) { /* ends */
	}
}
