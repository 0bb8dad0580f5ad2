/* A small importer of FMI 2.0 and 3.0 for co-simulation. It knows an FMU only from its unpacked folder.
 * The programs that use it take such folders as their arguments. */
#ifndef IMPORTER_H
#define IMPORTER_H

#include <dlfcn.h>
#include <stdarg.h>

#include "description.h"

enum { OK, WARNING, DISCARD, ERROR };

typedef struct fmu {
    description description;
    void *binary;
} fmu;

typedef struct block {
    const fmu *fmu;
    void *instance;
    double time;
    int messages, logged_status;
    char message[1024];
} block;

static inline int version_of(const block *b) { return b->fmu->description.version; }

static inline fmu *load_fmu(const char *folder)
{
    char path[4096];
    fmu *f = calloc(1, sizeof *f);
    snprintf(path, sizeof path, "%s/modelDescription.xml", folder);
    read_description(&f->description, path);
#ifdef __aarch64__
    const char *platform = "aarch64-linux";
#else
    const char *platform = f->description.version == 2 ? "linux64" : "x86_64-linux";
#endif
    snprintf(path, sizeof path, "%s/binaries/%s/%s.so", folder, platform, f->description.identifier);
    f->binary = dlopen(path, RTLD_NOW);
    if (!f->binary) fprintf(stderr, "%s\n", dlerror()), exit(1);
    return f;
}

typedef void any_function(void);

static inline any_function *function_of(const block *b, const char *name)
{
    char full[64];
    snprintf(full, sizeof full, "fmi%d%s", version_of(b), name);
    union { void *symbol; any_function *function; } found = {dlsym(b->fmu->binary, full)};
    if (!found.symbol) fprintf(stderr, "%s is not exported\n", full), exit(1);
    return found.function;
}

/* A function of the block's version of FMI that takes the instance and these further types, and returns a status. */
#define FUNCTION(b, name, ...) ((int (*)(void *, __VA_ARGS__))function_of(b, name))

static inline int call(const block *b, const char *name) { return ((int (*)(void *))function_of(b, name))(b->instance); }

static inline void log2_message(void *environment, const char *name, int status, const char *category, const char *format, ...)
{
    block *b = environment;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(b->message, sizeof b->message, format, arguments);
    va_end(arguments);
    CHECK(name && strcmp(category, status == WARNING ? "logStatusWarning" : "logStatusError") == 0);
    b->messages++, b->logged_status = status;
}

static inline void log3_message(void *environment, int status, const char *category, const char *message)
{
    log2_message(environment, "", status, category, "%s", message);
}

/* `plain` is false to ask for what the FMU does not offer: model exchange in FMI 2.0, and event mode in 3.0. */
static inline void try_to_instantiate(block *b, const fmu *f, const char *token, bool plain)
{
    typedef void *fmi2(const char *, int, const char *, const char *, const void *, int, int);
    typedef void *fmi3(const char *, const char *, const char *, bool, bool, bool, bool, const unsigned *, size_t, void *,
                       any_function *, any_function *);
    struct { any_function *logger, *allocate, *free, *finished; void *environment; } callbacks = {
        (any_function *)log2_message, (any_function *)calloc, (any_function *)free, NULL, b};
    *b = (block){.fmu = f};
    b->instance = version_of(b) == 2
        ? ((fmi2 *)function_of(b, "Instantiate"))("planner", plain, token, "", &callbacks, 0, 0)
        : ((fmi3 *)function_of(b, "InstantiateCoSimulation"))(
              "planner", token, NULL, false, false, !plain, false, NULL, 0, b, (any_function *)log3_message, NULL);
}

static inline void instantiate(block *b, const fmu *f)
{
    try_to_instantiate(b, f, f->description.token, true);
    CHECK(b->instance);
}

static inline void free_block(const block *b) { ((void (*)(void *))function_of(b, "FreeInstance"))(b->instance); }

static inline int enter_initialization(block *b, double start, double stop)
{
    b->time = start;
    if (version_of(b) == 3)
        return FUNCTION(b, "EnterInitializationMode", bool, double, double, bool, double)(
            b->instance, false, 0, start, true, stop);
    int status = FUNCTION(b, "SetupExperiment", int, double, double, int, double)(b->instance, 0, 0, start, 1, stop);
    return status ? status : call(b, "EnterInitializationMode");
}

static inline void initialize(block *b)
{
    CHECK(enter_initialization(b, 0, 1e6) == OK && call(b, "ExitInitializationMode") == OK);
}

static inline int step(block *b, double duration)
{
    bool flags[3] = {true, true, true};
    double reached;
    int status = version_of(b) == 2
        ? FUNCTION(b, "DoStep", double, double, int)(b->instance, b->time, duration, 0)
        : FUNCTION(b, "DoStep", double, double, bool, bool *, bool *, bool *, double *)(
              b->instance, b->time, duration, false, &flags[0], &flags[1], &flags[2], &reached);
    if (status > WARNING) return status;
    b->time += duration;
    CHECK(version_of(b) == 2 || (reached == b->time && !flags[0] && !flags[1] && !flags[2]));
    return status;
}

/* `verb` is Get, Set or Free. */
static inline int call_on_state(const block *b, const char *verb, void *argument)
{
    char name[32];
    snprintf(name, sizeof name, version_of(b) == 2 ? "%sFMUstate" : "%sFMUState", verb);
    return FUNCTION(b, name, void *)(b->instance, argument);
}

/* `verb` is Get or Set. The values are of the C type that the standard gives the variable's type. */
static inline int transfer(const block *b, const char *verb, const variable *v, void *values)
{
    char name[32];
    snprintf(name, sizeof name, "%s%s", verb, v->type);
    return version_of(b) == 2
        ? FUNCTION(b, name, const unsigned *, size_t, void *)(b->instance, &v->reference, 1, values)
        : FUNCTION(b, name, const unsigned *, size_t, void *, size_t)(b->instance, &v->reference, 1, values, v->length);
}

static inline bool is_real(const variable *v) { return strcmp(v->type, "Real") == 0 || strcmp(v->type, "Float64") == 0; }

/* Reads one element of any numeric variable, after writing it if there is a new value. */
static inline double exchange(const block *b, const variable *v, size_t element, const double *value, int *status)
{
    static union { double real[LONGEST_ARRAY]; int32_t integer[LONGEST_ARRAY]; int64_t wide[1]; bool flag[1]; } all;
    bool wide = strcmp(v->type, "Int64") == 0, flag = version_of(b) == 3 && strcmp(v->type, "Boolean") == 0;
    *status = transfer(b, "Get", v, &all);
    if (value) {
        if (is_real(v)) all.real[element] = *value;
        else if (wide) all.wide[0] = (int64_t)*value;
        else if (flag) all.flag[0] = *value != 0;
        else all.integer[element] = (int32_t)*value;
        *status = transfer(b, "Set", v, &all);
    }
    if (is_real(v)) return all.real[element];
    return wide ? (double)all.wide[0] : flag ? all.flag[0] : all.integer[element];
}

/* An element of an array is named as in FMI 2.0 and in messages, such as path.x[1]. */
static inline double access_by_name(const block *b, const char *name, const double *value, int *status)
{
    char array[64];
    const char *bracket = version_of(b) == 3 ? strchr(name, '[') : NULL;
    snprintf(array, sizeof array, "%.*s", bracket ? (int)(bracket - name) : (int)strlen(name), name);
    return exchange(b, find_variable(&b->fmu->description, array), bracket ? (size_t)atoi(bracket + 1) - 1 : 0, value, status);
}

static inline int try_to_set(const block *b, const char *name, double value)
{
    int status;
    access_by_name(b, name, &value, &status);
    return status;
}

static inline void set(const block *b, const char *name, double value) { CHECK(try_to_set(b, name, value) == OK); }

static inline double get(const block *b, const char *name)
{
    int status;
    double value = access_by_name(b, name, NULL, &status);
    CHECK(status == OK);
    return value;
}

/* The name of an element, from an index that counts from 0. It is valid until the next call. */
static inline const char *at(const char *array, size_t index)
{
    static char name[96];
    snprintf(name, sizeof name, "%.63s[%zu]", array, index + 1);
    return name;
}

static inline const char *get_text(const block *b, const char *name)
{
    const char *text;
    CHECK(transfer(b, "Get", find_variable(&b->fmu->description, name), &text) == OK);
    return text;
}

/* The call must return this status, and log one message of that status which contains these words. */
#define EXPECT(b, call, status, words) ((b)->messages = 0, check_logged(b, call, status, words, __FILE__, __LINE__))

static inline void check_logged(const block *b, int status, int expected, const char *words, const char *file, int line)
{
    if (status == expected && b->messages == 1 && b->logged_status == expected && strstr(b->message, words)) return;
    fprintf(stderr, "%s:%d: FMI %d: expected status %d and \"%s\", but got %d and %d messages, the last \"%s\"\n", file, line,
            version_of(b), expected, words, status, b->messages, b->message);
    exit(1);
}

#endif
