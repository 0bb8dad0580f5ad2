#include "variables.h"

#include <float.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>

#define EACH_VARIABLE(v)                                         \
    for (const group *g = groups; g < groups + GROUP_COUNT; g++) \
        for (const variable *v = g->variables; v < g->variables + g->count; v++)

bool fail(char message[MESSAGE_CAPACITY], const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, MESSAGE_CAPACITY, format, arguments);
    va_end(arguments);
    return false;
}

const variable *variable_find(uint32_t reference)
{
    uint32_t position = reference / GROUP_STRIDE, field = reference % GROUP_STRIDE / FIELD_STRIDE;
    if (position >= GROUP_COUNT || field >= groups[position].count) return NULL;
    const variable *v = &groups[position].variables[field];
    return reference % FIELD_STRIDE < v->length ? v : NULL;
}

int64_t variable_read_integer(const variable *v, const values *all, size_t element)
{
    const void *place = variable_place(v, all, element);
    if (v->type == TYPE_BOOLEAN) return *(const bool *)place;
    return v->type == TYPE_INT64 ? *(const int64_t *)place : *(const int32_t *)place;
}

void variable_write_integer(const variable *v, values *all, size_t element, int64_t value)
{
    void *place = variable_place(v, all, element);
    if (v->type == TYPE_BOOLEAN) *(bool *)place = value != 0;
    else if (v->type == TYPE_INT64) *(int64_t *)place = value;
    else *(int32_t *)place = (int32_t)value;
}

void values_start(values *all)
{
    memset(all, 0, sizeof *all);
    EACH_VARIABLE(v) {
        for (size_t i = 0; i < v->length && v->type != TYPE_STRING; i++) {
            double start = v->start + (double)i * v->start_step;
            if (v->type == TYPE_FLOAT64) *(double *)variable_place(v, all, i) = start;
            else variable_write_integer(v, all, i, (int64_t)start);
        }
    }

    /* In an array, the library reads only the first element's size. */
    all->config.size = sizeof all->config;
    all->ego.state.size = sizeof all->ego.state;
    all->path->size = sizeof *all->path;
    all->objects->obstacle.size = sizeof all->objects->obstacle;
    all->stop_lines->size = sizeof *all->stop_lines;
    all->result.size = sizeof all->result;
    all->trajectory->size = sizeof *all->trajectory;
}

static bool out_of_range(const variable *v, size_t element, double value, char message[MESSAGE_CAPACITY])
{
    char index[24] = "", number[32] = "NaN", limit[80] = "a number";
    if (v->stride) snprintf(index, sizeof index, "[%zu]", element + 1);
    if (!isnan(value)) snprintf(number, sizeof number, "%.15g", value);

    if (v->min > -DBL_MAX && v->max < DBL_MAX) snprintf(limit, sizeof limit, "from %.15g to %.15g", v->min, v->max);
    else if (value < v->min && v->min > -DBL_MAX) snprintf(limit, sizeof limit, "at least %.15g", v->min);
    else if (value > v->max && v->max < DBL_MAX) snprintf(limit, sizeof limit, "at most %.15g", v->max);
    else if (isinf(value)) snprintf(limit, sizeof limit, "finite");
    return fail(message, "%s%s is %s, but must be %s", v->name, index, number, limit);
}

/* An array's count comes before it in its group, so it has passed by the time that it is used. */
bool values_check(const values *all, causality which, char message[MESSAGE_CAPACITY])
{
    EACH_VARIABLE(v) {
        if (v->causality != which) continue;
        size_t used = v->stride ? (size_t)*(const int32_t *)((const char *)all + v->count_offset) : 1;
        for (size_t i = 0; i < used; i++) {
            double value =
                v->type == TYPE_FLOAT64 ? *(const double *)variable_place(v, all, i) : (double)variable_read_integer(v, all, i);
            if (!(value >= v->min && value <= v->max)) return out_of_range(v, i, value, message);
        }
    }
    return true;
}
