/*
 * What clang calls by itself and a tree may lack: block moves and 64-bit arithmetic.
 * All are weak, and are linked last, so a tree's own version always wins.
 */
#define FALLBACK __attribute__((weak))

typedef unsigned long long u64;
typedef long long s64;

FALLBACK void *memset(void *block, int value, unsigned length)
{
	unsigned char *to = block;

	while (length--) *to++ = value;
	return block;
}

/* Overlap is allowed, since a structure may be assigned to itself. */
static void *move_bytes(unsigned char *to, const unsigned char *from, unsigned length)
{
	unsigned index;

	if (to < from) for (index = 0; index < length; index++) to[index] = from[index];
	else while (length--) to[length] = from[length];
	return to;
}

FALLBACK void *memcpy(void *to, const void *from, unsigned length) { return move_bytes(to, from, length); }
FALLBACK void *memmove(void *to, const void *from, unsigned length) { return move_bytes(to, from, length); }

/* Long division, a bit at a time. Operands that fit the hardware go to it, and so does a zero, to trap. */
static u64 divide(u64 dividend, u64 divisor, u64 *remainder)
{
	u64 rest = 0;
	int step;

	if (divisor >> 32 == 0 && (dividend >> 32 == 0 || divisor == 0)) {
		*remainder = (unsigned)dividend % (unsigned)divisor;
		return (unsigned)dividend / (unsigned)divisor;
	}
	for (step = 0; step < 64; step++) {
		rest = rest << 1 | dividend >> 63;
		dividend <<= 1;
		if (rest >= divisor) {
			rest -= divisor;
			dividend |= 1;
		}
	}
	*remainder = rest;
	return dividend;
}

static u64 negated_if(int negative, u64 value) { return negative ? -value : value; }
static u64 magnitude(s64 value) { return negated_if(value < 0, value); }

FALLBACK u64 __udivdi3(u64 a, u64 b) { u64 rest; return divide(a, b, &rest); }
FALLBACK u64 __umoddi3(u64 a, u64 b) { u64 rest; divide(a, b, &rest); return rest; }

FALLBACK s64 __divdi3(s64 a, s64 b)
{
	u64 rest;

	return negated_if((a < 0) != (b < 0), divide(magnitude(a), magnitude(b), &rest));
}

FALLBACK s64 __moddi3(s64 a, s64 b)
{
	u64 rest;

	divide(magnitude(a), magnitude(b), &rest);
	return negated_if(a < 0, rest);
}

/* Shifts by a constant are compiled in line, so these do not call themselves. */
FALLBACK u64 __ashldi3(u64 value, int count) { while (count--) value <<= 1; return value; }
FALLBACK u64 __lshrdi3(u64 value, int count) { while (count--) value >>= 1; return value; }
FALLBACK s64 __ashrdi3(s64 value, int count) { while (count--) value >>= 1; return value; }
