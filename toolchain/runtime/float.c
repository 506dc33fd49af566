/*
 * IEEE 754 arithmetic for a processor that has none, rounding to nearest even.
 * Both sizes are unpacked into one form, worked on there, and rounded once when packed.
 */
#define FALLBACK __attribute__((weak))

typedef unsigned long long u64;
typedef long long s64;
typedef unsigned u32;

enum kind { ZERO, FINITE, INFINITE, NOT_A_NUMBER };

/* A finite value is digits * 2^(exponent - TOP), with bit TOP set. Bit 0 stands for all that was shifted out. */
#define TOP 62
struct number { enum kind kind; int negative, exponent; u64 digits; };

struct format { int fraction_bits, exponent_bits; };
static const struct format sf = { 23, 8 }, df = { 52, 11 };

static struct number special(enum kind kind, int negative)
{
	struct number n = { kind, negative, 0, 0 };
	return n;
}

static u64 shift_down(u64 digits, int count)
{
	if (count > 63) return digits != 0;
	return digits >> count | ((digits & ((1ULL << count) - 1)) != 0);
}

static struct number finite(int negative, int exponent, u64 digits)
{
	struct number n = { FINITE, negative, exponent, digits };

	if (digits == 0) return special(ZERO, negative);
	if (digits >> (TOP + 1)) n.digits = shift_down(digits, 1), n.exponent++;
	while (!(n.digits >> TOP)) n.digits <<= 1, n.exponent--;
	return n;
}

static struct number unpack(struct format f, u64 bits)
{
	int highest = (1 << f.exponent_bits) - 1;
	int field = bits >> f.fraction_bits & highest;
	int negative = bits >> (f.fraction_bits + f.exponent_bits);
	u64 fraction = bits & ((1ULL << f.fraction_bits) - 1);

	if (field == highest) return special(fraction ? NOT_A_NUMBER : INFINITE, negative);
	if (field) fraction |= 1ULL << f.fraction_bits;
	return finite(negative, (field ? field : 1) - highest / 2, fraction << (TOP - f.fraction_bits));
}

static u64 pack(struct format f, struct number n)
{
	int highest = (1 << f.exponent_bits) - 1, spare = TOP - f.fraction_bits;
	int field = n.exponent + highest / 2;
	u64 sign = (u64)n.negative << (f.fraction_bits + f.exponent_bits);
	u64 infinity = (u64)highest << f.fraction_bits;

	if (n.kind == NOT_A_NUMBER) return infinity | 1ULL << (f.fraction_bits - 1);
	if (n.kind == ZERO) return sign;
	if (n.kind == INFINITE || field >= highest) return sign | infinity;
	if (field < 1) n.digits = shift_down(n.digits, 1 - field), field = 1;
	n.digits += (1ULL << (spare - 1)) - 1 + (n.digits >> spare & 1);
	/* The leading digit, and any carry from rounding, add to the exponent. */
	return sign | (((u64)(field - 1) << f.fraction_bits) + (n.digits >> spare));
}

static int compare_magnitudes(struct number a, struct number b)
{
	if (a.kind != b.kind) return a.kind < b.kind ? -1 : 1;
	if (a.exponent != b.exponent) return a.exponent < b.exponent ? -1 : 1;
	return (a.digits > b.digits) - (a.digits < b.digits);
}

static struct number add(struct number a, struct number b)
{
	int opposite = a.negative != b.negative;

	if (compare_magnitudes(a, b) < 0) return add(b, a);
	if (opposite && a.kind != NOT_A_NUMBER && compare_magnitudes(a, b) == 0)
		return special(a.kind == INFINITE ? NOT_A_NUMBER : ZERO, 0);
	if (a.kind != FINITE || b.kind == ZERO) return a;
	b.digits = shift_down(b.digits, a.exponent - b.exponent);
	return finite(a.negative, a.exponent, opposite ? a.digits - b.digits : a.digits + b.digits);
}

static struct number subtract(struct number a, struct number b)
{
	b.negative = !b.negative;
	return add(a, b);
}

static struct number multiply(struct number a, struct number b)
{
	int negative = a.negative != b.negative;
	u64 a1 = a.digits >> 32, a0 = (u32)a.digits, b1 = b.digits >> 32, b0 = (u32)b.digits;
	u64 low = a0 * b0, middle = a1 * b0 + a0 * b1 + (low >> 32);

	if (a.kind < b.kind) return multiply(b, a);
	if (a.kind >= INFINITE) return special(b.kind == ZERO ? NOT_A_NUMBER : a.kind, negative);
	return finite(negative, a.exponent + b.exponent + 64 - TOP,
		(a1 * b1 + (middle >> 32)) | ((u32)middle != 0 || (u32)low != 0));
}

static struct number divide(struct number a, struct number b)
{
	int negative = a.negative != b.negative, step;
	u64 quotient = 0;

	if (a.kind == NOT_A_NUMBER || b.kind == NOT_A_NUMBER || (a.kind == b.kind && a.kind != FINITE))
		return special(NOT_A_NUMBER, 0);
	if (a.kind != b.kind) return special(a.kind > b.kind ? INFINITE : ZERO, negative);
	for (step = 0; step <= TOP; step++, a.digits <<= 1) {
		quotient <<= 1;
		if (a.digits >= b.digits) a.digits -= b.digits, quotient |= 1;
	}
	return finite(negative, a.exponent - b.exponent, quotient | (a.digits != 0));
}

static int compare(struct number a, struct number b, int if_unordered)
{
	if (a.kind == NOT_A_NUMBER || b.kind == NOT_A_NUMBER) return if_unordered;
	if (a.kind == ZERO && b.kind == ZERO) return 0;
	if (a.negative != b.negative) return a.negative ? -1 : 1;
	return a.negative ? compare_magnitudes(b, a) : compare_magnitudes(a, b);
}

static u64 truncated(struct number n)
{
	u64 whole;

	if (n.kind != FINITE || n.exponent < 0 || n.exponent > 63) return 0;
	whole = n.exponent > TOP ? n.digits << 1 : n.digits >> (TOP - n.exponent);
	return n.negative ? -whole : whole;
}

static struct number from_signed(s64 value) { return finite(value < 0, TOP, value < 0 ? -(u64)value : (u64)value); }

/* Without a floating-point unit, a value travels in the registers that an integer of its size would. */
#define ARITHMETIC(name, operation, F, T) \
	FALLBACK T __##name##F##3(T a, T b) { return pack(F, operation(unpack(F, a), unpack(F, b))); }
#define COMPARISON(name, if_unordered, F, T) \
	FALLBACK int __##name##F##2(T a, T b) { return compare(unpack(F, a), unpack(F, b), if_unordered); }
#define CONVERSIONS(I, SIGNED, UNSIGNED, F, T) \
	FALLBACK SIGNED __fix##F##I(T a) { return truncated(unpack(F, a)); } \
	FALLBACK UNSIGNED __fixuns##F##I(T a) { return truncated(unpack(F, a)); } \
	FALLBACK T __float##I##F(SIGNED a) { return pack(F, from_signed(a)); } \
	FALLBACK T __floatun##I##F(UNSIGNED a) { return pack(F, finite(0, TOP, a)); }
#define OPERATIONS(F, T) \
	ARITHMETIC(add, add, F, T) ARITHMETIC(sub, subtract, F, T) \
	ARITHMETIC(mul, multiply, F, T) ARITHMETIC(div, divide, F, T) \
	COMPARISON(eq, 1, F, T) COMPARISON(ne, 1, F, T) COMPARISON(lt, 1, F, T) COMPARISON(le, 1, F, T) \
	COMPARISON(gt, -1, F, T) COMPARISON(ge, -1, F, T) \
	FALLBACK int __unord##F##2(T a, T b) { return compare(unpack(F, a), unpack(F, b), 2) == 2; } \
	CONVERSIONS(si, int, u32, F, T) CONVERSIONS(di, s64, u64, F, T)

OPERATIONS(sf, u32)
OPERATIONS(df, u64)

FALLBACK u64 __extendsfdf2(u32 a) { return pack(df, unpack(sf, a)); }
FALLBACK u32 __truncdfsf2(u64 a) { return pack(sf, unpack(df, a)); }
