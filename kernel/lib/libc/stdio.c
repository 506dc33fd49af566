/*
 * Console input and output, built on read and write.
 *
 * A system call is slow, so printf gathers its characters and writes many at
 * once. It has written them all by the time it returns, which keeps them in
 * order with what the kernel prints.
 */
#include <stdio.h>
#include <unistd.h>

struct output {
	int fd;
	int failed;
	size_t length;
	char text[128];
};

static void flush(struct output *output)
{
	size_t done = 0;

	while (!output->failed && done < output->length) {
		int written = write(output->fd, output->text + done, output->length - done);

		output->failed = written <= 0;
		done += written;
	}
	output->length = 0;
}

static void gather(void *context, int ch)
{
	struct output *output = context;

	output->text[output->length++] = ch;
	if (output->length == sizeof(output->text)) {
		flush(output);
	}
}

int vdprintf(int fd, const char *format, va_list values)
{
	struct output output;
	int length;

	output.fd = fd;
	output.failed = 0;
	output.length = 0;
	length = __format(gather, &output, format, values);
	flush(&output);
	return output.failed ? EOF : length;
}

int vprintf(const char *format, va_list values)
{
	return vdprintf(STDOUT_FILENO, format, values);
}

int printf(const char *format, ...)
{
	va_list values;
	int length;

	va_start(values, format);
	length = vprintf(format, values);
	va_end(values);
	return length;
}

/* Not printf("%s\n"), which a compiler may turn back into a call to puts. */
int puts(const char *line)
{
	return printf("%s%c", line, '\n');
}

int putchar(int ch)
{
	unsigned char byte = ch;

	return write(STDOUT_FILENO, &byte, 1) == 1 ? byte : EOF;
}

int getchar(void)
{
	unsigned char byte;

	return read(STDIN_FILENO, &byte, 1) == 1 ? byte : EOF;
}
