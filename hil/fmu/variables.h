/* The table of variables, which the build generates, and what can be done with any of them. */
#ifndef VARIABLES_H
#define VARIABLES_H

#include "values.h"

/* TYPE_NONE stands for the types of the standard that no variable has. */
typedef enum data_type { TYPE_FLOAT64, TYPE_INT32, TYPE_INT64, TYPE_BOOLEAN, TYPE_STRING, TYPE_NONE } data_type;

/* The type of a member of `values`. The header's enums count as unsigned. */
#define TYPE_OF(member)                                                                                                   \
    _Generic(((values *)0)->member, double: TYPE_FLOAT64, int32_t: TYPE_INT32, uint32_t: TYPE_INT32, int64_t: TYPE_INT64, \
             uint64_t: TYPE_INT64, bool: TYPE_BOOLEAN, char *: TYPE_STRING)

typedef enum causality { CAUSALITY_INDEPENDENT, CAUSALITY_PARAMETER, CAUSALITY_INPUT, CAUSALITY_OUTPUT } causality;

typedef struct variable {
    const char *name;
    data_type type;
    causality causality;
    size_t offset, length;
    size_t stride, count_offset; /* For an array: the bytes between elements, and where the number in use is. Otherwise 0. */
    double start, start_step;
    double min, max;
} variable;

typedef struct group {
    size_t count;
    const variable *variables;
} group;

extern const group groups[GROUP_COUNT];

/* The variable that a value reference belongs to, or null. The element is the reference modulo FIELD_STRIDE. */
const variable *variable_find(uint32_t reference);

static inline void *variable_place(const variable *v, const values *all, size_t element)
{
    return (char *)all + v->offset + element * v->stride;
}

/* These two serve both sizes of integer, and booleans. */
int64_t variable_read_integer(const variable *v, const values *all, size_t element);
void variable_write_integer(const variable *v, values *all, size_t element, int64_t value);

/* Gives every variable its start value, and every struct its size. */
void values_start(values *all);

/* Whether the variables of one causality that are in use are within their ranges. If not, the message names the first. */
bool values_check(const values *all, causality which, char message[MESSAGE_CAPACITY]);

/* Writes a message, and returns false so that checks can end with it. */
__attribute__((format(printf, 2, 3))) bool fail(char message[MESSAGE_CAPACITY], const char *format, ...);

#endif
