/* Reads the variables of a modelDescription.xml of FMI 2.0 or 3.0. It relies on each tag being on one line. */
#ifndef DESCRIPTION_H
#define DESCRIPTION_H

#include <math.h>

#include "../check.h"

enum { MOST_VARIABLES = 8192, LONGEST_ARRAY = 1024 };

typedef struct variable {
    char name[64], type[16], causality[16];
    unsigned reference;
    size_t length;
    double min, max;
    char *start; /* Null for none. */
} variable;

typedef struct description {
    int version;
    char token[64], identifier[64];
    size_t count;
    variable variables[MOST_VARIABLES]; /* Sorted by name. */
} description;

static inline const char *attribute(const char *line, const char *name)
{
    char key[32];
    snprintf(key, sizeof key, " %s=\"", name);
    const char *found = strstr(line, key);
    return found ? found + strlen(key) : NULL;
}

static inline void copy_attribute(const char *line, const char *name, char *out, size_t capacity)
{
    const char *value = attribute(line, name);
    if (value) snprintf(out, capacity, "%.*s", (int)strcspn(value, "\""), value);
}

static inline int compare_names(const void *a, const void *b) { return strcmp(a, b); }

/* A line of a variable. Its type and limits are on its first line in FMI 3.0, and on its second in 2.0. */
static inline void read_variable(variable *v, const char *tag, const char *line)
{
    if (strcmp(tag, "Dimension") == 0) v->length = (size_t)atol(attribute(line, "start"));
    if (strstr("Dimension Start ScalarVariable", tag)) return;
    snprintf(v->type, sizeof v->type, "%.15s", tag);
    if (attribute(line, "min")) v->min = atof(attribute(line, "min"));
    if (attribute(line, "max")) v->max = atof(attribute(line, "max"));
    if (attribute(line, "start")) v->start = strdup(attribute(line, "start"));
}

static inline void read_description(description *d, const char *path)
{
    static char line[1 << 16];
    FILE *file = fopen(path, "r");
    CHECK(file);
    for (char tag[32]; fgets(line, sizeof line, file) && !strstr(line, "</ModelVariables>");) {
        if (sscanf(line, " <%31[A-Za-z0-9]", tag) != 1) continue;
        if (attribute(line, "fmiVersion")) d->version = atoi(attribute(line, "fmiVersion"));
        copy_attribute(line, d->version == 2 ? "guid" : "instantiationToken", d->token, sizeof d->token);
        copy_attribute(line, "modelIdentifier", d->identifier, sizeof d->identifier);
        if (attribute(line, "valueReference")) {
            CHECK(d->count < MOST_VARIABLES);
            variable *v = &d->variables[d->count++];
            *v = (variable){.length = 1, .min = -INFINITY, .max = INFINITY};
            v->reference = (unsigned)atol(attribute(line, "valueReference"));
            copy_attribute(line, "name", v->name, sizeof v->name);
            copy_attribute(line, "causality", v->causality, sizeof v->causality);
        }
        if (d->count) read_variable(&d->variables[d->count - 1], tag, line);
    }
    fclose(file);
    qsort(d->variables, d->count, sizeof *d->variables, compare_names);
}

static inline const variable *find_variable(const description *d, const char *name)
{
    const variable *v = bsearch(name, d->variables, d->count, sizeof *d->variables, compare_names);
    if (!v) fprintf(stderr, "there is no variable %s\n", name), exit(1);
    return v;
}

#endif
