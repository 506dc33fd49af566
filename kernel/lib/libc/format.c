/*
 * The formatter behind every printf. Shared by the kernel and the C library.
 *
 * A conversion is written %[flags][width][.precision][size]letter, and comes
 * out as [spaces][prefix][zeros]text[spaces]. Nothing here allocates memory or
 * keeps state, so even a panicking kernel can use it.
 */
#include <kern/format.h>
#include <kern/string.h>

#define NO_PRECISION (-1)
#define MAX_DIGITS   22	/* 64 bits, in octal */

struct formatter {
	void (*put)(void *context, int ch);
	void *context;
	int count;		/* characters put so far */
	const char *next;	/* the rest of the format string */
	va_list values;
};

struct conversion {
	int left_align, zero_pad, show_base;
	const char *plus;	/* what stands before a signed number that is not negative */
	int width, precision;
	int bits;		/* size of an integer argument */
};

static void put_text(struct formatter *f, const char *text, int length)
{
	for (; length > 0; length--, f->count++) {
		f->put(f->context, *text++);
	}
}

static void put_repeated(struct formatter *f, char ch, int times)
{
	for (; times > 0; times--) {
		put_text(f, &ch, 1);
	}
}

static void put_field(struct formatter *f, const struct conversion *c,
		      const char *prefix, int zeros, const char *text, int length)
{
	int spaces = c->width - (int)strlen(prefix) - zeros - length;

	put_repeated(f, ' ', c->left_align ? 0 : spaces);
	put_text(f, prefix, strlen(prefix));
	put_repeated(f, '0', zeros);
	put_text(f, text, length);
	put_repeated(f, ' ', c->left_align ? spaces : 0);
}

static void put_string(struct formatter *f, const struct conversion *c, const char *string)
{
	int length = 0;

	if (string == NULL) {
		string = "(null)";
	}
	while (length != c->precision && string[length] != '\0') {
		length++;
	}
	put_field(f, c, "", 0, string, length);
}

/*
 * Divides *value by base and returns the remainder. The processor divides only
 * 32-bit numbers, so this is long division, with 16 bits as one digit.
 */
static unsigned take_digit(u_int64_t *value, unsigned base)
{
	u_int32_t high = *value >> 32, low = *value;
	u_int32_t middle = (high % base) << 16 | low >> 16;
	u_int32_t bottom = (middle % base) << 16 | (low & 0xffff);

	*value = (u_int64_t)(high / base) << 32 | (middle / base) << 16 | bottom / base;
	return bottom % base;
}

/* The base is the number of characters in alphabet. */
static void put_number(struct formatter *f, const struct conversion *c,
		       const char *prefix, u_int64_t value, const char *alphabet)
{
	char digits[MAX_DIGITS];
	unsigned base = strlen(alphabet);
	int length = 0, wanted = c->precision;

	while (value != 0) {
		length++;
		digits[MAX_DIGITS - length] = alphabet[take_digit(&value, base)];
	}
	if (wanted == NO_PRECISION) {
		int room = c->zero_pad && !c->left_align ? c->width - (int)strlen(prefix) : 0;

		wanted = room > 1 ? room : 1;
	}
	if (base == 8 && c->show_base && wanted <= length) {
		wanted = length + 1;
	}
	put_field(f, c, prefix, wanted > length ? wanted - length : 0,
		  digits + MAX_DIGITS - length, length);
}

static void put_signed(struct formatter *f, const struct conversion *c)
{
	int64_t value = c->bits == 64 ? va_arg(f->values, int64_t) : va_arg(f->values, int);

	if (c->bits < 32) {
		value = c->bits == 16 ? (int16_t)value : (int8_t)value;
	}
	put_number(f, c, value < 0 ? "-" : c->plus,
		   value < 0 ? -(u_int64_t)value : (u_int64_t)value, "0123456789");
}

static void put_unsigned(struct formatter *f, const struct conversion *c,
			 const char *base_prefix, const char *alphabet)
{
	u_int64_t value = c->bits == 64 ? va_arg(f->values, u_int64_t) : va_arg(f->values, unsigned);

	if (c->bits < 32) {
		value &= (1u << c->bits) - 1;
	}
	put_number(f, c, c->show_base && value != 0 ? base_prefix : "", value, alphabet);
}

/* Steps over the next character of the format string, if it is this one. */
static int accept(struct formatter *f, char ch)
{
	if (*f->next != ch) {
		return 0;
	}
	f->next++;
	return 1;
}

static void parse_flags(struct formatter *f, struct conversion *c)
{
	for (;;) {
		if (accept(f, '-')) {
			c->left_align = 1;
		} else if (accept(f, '0')) {
			c->zero_pad = 1;
		} else if (accept(f, '#')) {
			c->show_base = 1;
		} else if (accept(f, '+')) {
			c->plus = "+";
		} else if (accept(f, ' ')) {
			c->plus = *c->plus == '+' ? "+" : " ";
		} else {
			return;
		}
	}
}

/* A width or a precision: digits, or * to take it from the arguments. */
static int parse_amount(struct formatter *f)
{
	int amount = 0;

	if (accept(f, '*')) {
		return va_arg(f->values, int);
	}
	while (*f->next >= '0' && *f->next <= '9') {
		amount = 10 * amount + (*f->next++ - '0');
	}
	return amount;
}

/* Reads all that stands between the % and the letter. */
static void parse_conversion(struct formatter *f, struct conversion *c)
{
	*c = (struct conversion){ .plus = "", .bits = 32 };
	parse_flags(f, c);

	c->width = parse_amount(f);
	if (c->width < 0) {
		c->left_align = 1;
		c->width = -c->width;
	}
	c->precision = accept(f, '.') ? parse_amount(f) : NO_PRECISION;
	if (c->precision < 0) {
		c->precision = NO_PRECISION;
	}

	/* long and size_t are as wide as int. */
	if (accept(f, 'l')) {
		c->bits = accept(f, 'l') ? 64 : 32;
	} else if (accept(f, 'h')) {
		c->bits = accept(f, 'h') ? 8 : 16;
	} else {
		accept(f, 'z');
	}
}

static void convert(struct formatter *f)
{
	const char *start = f->next++;
	struct conversion c;
	char ch;

	parse_conversion(f, &c);
	if (accept(f, 'd') || accept(f, 'i')) {
		put_signed(f, &c);
	} else if (accept(f, 'u')) {
		put_unsigned(f, &c, "", "0123456789");
	} else if (accept(f, 'o')) {
		put_unsigned(f, &c, "", "01234567");
	} else if (accept(f, 'x')) {
		put_unsigned(f, &c, "0x", "0123456789abcdef");
	} else if (accept(f, 'X')) {
		put_unsigned(f, &c, "0X", "0123456789ABCDEF");
	} else if (accept(f, 'p')) {
		put_number(f, &c, "0x", (size_t)va_arg(f->values, void *), "0123456789abcdef");
	} else if (accept(f, 's')) {
		put_string(f, &c, va_arg(f->values, const char *));
	} else if (accept(f, 'c')) {
		ch = va_arg(f->values, int);
		put_field(f, &c, "", 0, &ch, 1);
	} else if (accept(f, '%')) {
		put_text(f, "%", 1);
	} else {
		/* Not one that we know: show it as it was written. */
		put_text(f, start, f->next - start);
	}
}

int __format(void (*put)(void *context, int ch), void *context,
	     const char *format, va_list values)
{
	struct formatter f = { .put = put, .context = context, .next = format };

	va_copy(f.values, values);
	while (*f.next != '\0') {
		if (*f.next == '%') {
			convert(&f);
		} else {
			put_text(&f, f.next++, 1);
		}
	}
	va_end(f.values);
	return f.count;
}
