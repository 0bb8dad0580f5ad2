#include "text_file.h"

#include <errno.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "../ecu/options.h"

enum { MAX_BYTES = 65536, MAX_EXCERPT = 40 };
enum { END_OF_DOS_FILE = 0x1A, NO_BREAK_SPACE = 0xA0, BYTE_ORDER_MARK = 0xFEFF };

typedef enum encoding { BYTES, UTF16_LITTLE, UTF16_BIG } encoding;

static const char *file_name;

_Noreturn void text_refuse(int line, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fprintf(stderr, line ? "%s, line %d: " : "%s: ", file_name, line);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
    exit(EXIT_BAD_INPUT);
}

const char *text_excerpt(const char *text)
{
    static char excerpt[MAX_EXCERPT + sizeof "..."];
    snprintf(excerpt, sizeof excerpt, "%.*s%s", MAX_EXCERPT, text, strlen(text) > MAX_EXCERPT ? "..." : "");
    return excerpt;
}

/* Takes one character. Of those that UTF-8 writes in several bytes, only the two that are invisible in an editor are decoded. */
static unsigned take(const uint8_t **at, encoding form)
{
    const uint8_t *bytes = *at;
    if (form != BYTES) return *at += 2, form == UTF16_LITTLE ? bytes[0] | bytes[1] << 8 : bytes[0] << 8 | bytes[1];
    if (memcmp(bytes, "\xEF\xBB\xBF", 3) == 0) return *at += 3, BYTE_ORDER_MARK;
    if (memcmp(bytes, "\xC2\xA0", 2) == 0) return *at += 2, NO_BREAK_SPACE;
    return *(*at)++;
}

static char plain(unsigned character)
{
    if (character == '\r' || character == '\n') return '\n';
    if (character == '\t' || character == NO_BREAK_SPACE || character == BYTE_ORDER_MARK || character == END_OF_DOS_FILE)
        return ' ';
    return character >= ' ' && character <= '~' ? (char)character : '?';
}

char *text_read(const char *path)
{
    static uint8_t bytes[MAX_BYTES + 3]; /* With room for take to look ahead. */
    static char text[MAX_BYTES + 1];
    file_name = strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
    FILE *file = fopen(path, "rb");
    size_t size = file ? fread(bytes, 1, MAX_BYTES + 1, file) : 0;
    if (!file && errno == ENOENT) text_refuse(0, "there is no such file");
    if (!file || ferror(file)) text_refuse(0, "it cannot be read: %s", strerror(errno));
    if (size > MAX_BYTES) text_refuse(0, "it is longer than the limit of %d bytes", MAX_BYTES);
    fclose(file);

    encoding form = memcmp(bytes, "\xFF\xFE", 2) == 0 ? UTF16_LITTLE : memcmp(bytes, "\xFE\xFF", 2) == 0 ? UTF16_BIG : BYTES;
    size_t length = 0;
    unsigned previous = 0;
    for (const uint8_t *at = bytes; at < bytes + size;) {
        unsigned character = take(&at, form);
        if (character == 0) text_refuse(0, "it has zero bytes in it, but must be plain text; save it as UTF-8");
        if (character != '\n' || previous != '\r') text[length++] = plain(character);
        previous = character;
    }
    return text;
}
