/*
 * Copying, filling and comparing memory. Shared by the kernel and the C library.
 *
 * The processor can move a word at a time only at addresses that are multiples
 * of its size. Whole pages always are, and they are most of the work.
 */
#include <kern/string.h>

typedef u_int32_t __attribute__((__may_alias__)) word;

static int is_aligned(const void *address)
{
	return (size_t)address % sizeof(word) == 0;
}

/* Works upwards; memmove relies on that. */
void *memcpy(void *to, const void *from, size_t size)
{
	char *next = to, *end = next + size;
	const char *source = from;

	if (is_aligned(to) && is_aligned(from)) {
		char *words_end = end - size % sizeof(word);

		for (; next != words_end; next += sizeof(word), source += sizeof(word)) {
			*(word *)next = *(const word *)source;
		}
	}
	while (next != end) {
		*next++ = *source++;
	}
	return to;
}

/* If the blocks overlap, each byte must be read before it is overwritten. */
void *memmove(void *to, const void *from, size_t size)
{
	if ((size_t)to <= (size_t)from) {
		return memcpy(to, from, size);
	}
	while (size-- > 0) {
		((char *)to)[size] = ((const char *)from)[size];
	}
	return to;
}

void *memset(void *block, int byte, size_t size)
{
	char *next = block, *end = next + size;

	if (is_aligned(block)) {
		word *words = block, *words_end = words + size / sizeof(word) / 4 * 4;
		word pattern = (unsigned char)byte * 0x01010101u;

		/* Four at a time, since the loop costs more than a store. */
		for (; words != words_end; words += 4) {
			words[0] = words[1] = words[2] = words[3] = pattern;
		}
		next = (char *)words;
	}
	while (next != end) {
		*next++ = byte;
	}
	return block;
}

void bzero(void *block, size_t size)
{
	memset(block, 0, size);
}

int memcmp(const void *left, const void *right, size_t size)
{
	const unsigned char *left_bytes = left, *right_bytes = right;
	int difference = 0;
	size_t i;

	for (i = 0; difference == 0 && i < size; i++) {
		difference = left_bytes[i] - right_bytes[i];
	}
	return difference;
}
