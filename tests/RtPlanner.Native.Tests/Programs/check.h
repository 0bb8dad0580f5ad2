/* Assertions for the test programs: the first that fails ends the program with its line. */
#ifndef CHECK_H
#define CHECK_H

#include <rtplanner.h>
#include <stdio.h>
#include <stdlib.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))

#define CHECK(condition) \
    ((condition) ? (void)0 : (fprintf(stderr, "%s:%d: not true: %s\n", __FILE__, __LINE__, #condition), exit(1)))

#define ACCEPTED(call) check_error(call, RTP_ERROR_NONE, "", __FILE__, __LINE__)

/* The call must fail with this code, and with a message that contains these words. */
#define REJECTED(call, code, words) check_error(call, code, words, __FILE__, __LINE__)

static inline void check_error(rtp_error error, rtp_error_code code, const char *words, const char *file, int line)
{
    if (error.code == code && strstr(error.message, words)) return;
    fprintf(stderr, "%s:%d: expected error %d \"%s\", but got %d \"%s\"\n", file, line, (int)code, words, (int)error.code,
            error.message);
    exit(1);
}

#endif
