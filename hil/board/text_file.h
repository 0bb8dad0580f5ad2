/* One small text file, as any editor may have saved it, and messages about it that are safe to print on a console. */
#ifndef BOARD_TEXT_FILE_H
#define BOARD_TEXT_FILE_H

/* The file as printable ASCII, with '\n' between lines, a blank for any white space and '?' for any other character.
 * It may be in UTF-8, in UTF-16 with a byte order mark, or in a code page. Ends the process with a message if it is no text. */
char *text_read(const char *path);

/* Prints a message that names the file, and the line unless that is 0, and exits with 2. */
__attribute__((format(printf, 2, 3))) _Noreturn void text_refuse(int line, const char *format, ...);

/* The start of a text that may be too long for a message. It is valid until the next call. */
const char *text_excerpt(const char *text);

#endif
