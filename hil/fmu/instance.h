/* One instance of the FMU, in terms that FMI 2.0 and 3.0 share. fmi2.c and fmi3.c only adapt the standard's functions to these.
 *
 * A function that takes `call` is given the name of the standard's function, for its messages. Each accepts a null instance. One
 * that returns STATUS_ERROR has logged why, and has changed nothing. */
#ifndef INSTANCE_H
#define INSTANCE_H

#include "prediction.h"
#include "variables.h"

#define EXPORT __attribute__((visibility("default")))

/* Those values of fmi2Status and fmi3Status that are used. */
typedef enum status { STATUS_OK = 0, STATUS_WARNING = 1, STATUS_DISCARD = 2, STATUS_ERROR = 3 } status;

/* The states of the standard's state machine, as bits so that a call can name those that allow it. */
typedef enum phase { INSTANTIATED = 1, INITIALIZING = 2, STEPPING = 4, TERMINATED = 8, ANY_PHASE = 15 } phase;

typedef void fmi2_logger(void *environment, const char *instance_name, status, const char *category, const char *format, ...);
typedef void fmi3_logger(void *environment, status, const char *category, const char *message);

typedef struct importer {
    int fmi_version; /* 2 or 3. */
    void *environment;
    fmi2_logger *log2;
    fmi3_logger *log3;
} importer;

/* A planner holds pointers into its own memory, so a copy of that memory is valid only when it is put back at the same address.
 * The memory therefore lives for as long as the instance or any saved state uses it. */
typedef struct planner_memory {
    size_t users, size;
    rtp_planner *planner;
    char bytes[];
} planner_memory;

/* With the bytes of the planner's memory, all that a saved state holds. */
typedef struct model {
    phase phase;
    double stop_time, next_cycle;
    planner_memory *memory; /* Null until initialization ends. */
    values values;
} model;

typedef struct instance {
    importer importer;
    bool logs_warnings, logs_errors;
    struct saved_state *saved_states;
    model model;
    predictions scratch;
    char name[];
} instance;

/* instance.c: the life of an instance. `unsupported` is null, or names something that the importer asks for and cannot have. */
instance *instance_create(importer importer, const char *call, const char *name, const char *token, const char *unsupported);
void instance_free(instance *self);
status instance_set_times(instance *self, const char *call, double start, bool has_stop, double stop);
status instance_change_phase(instance *self, const char *call, phase from, phase to);
status instance_start(instance *self, const char *call);
status instance_step(instance *self, const char *call, double time, double duration);
status instance_reset(instance *self);
void planner_memory_release(planner_memory *memory);

/* access.c. Values are of the standard's C type for `type`. A reference is one element in FMI 2.0 and a whole array in 3.0. */
status instance_get(instance *self, const char *call, data_type type, const uint32_t references[], size_t reference_count,
                    void *out, size_t value_count);
status instance_set(instance *self, const char *call, data_type type, const uint32_t references[], size_t reference_count,
                    const void *in, size_t value_count);

/* saved_state.c */
status instance_save(instance *self, const char *call, void **state);
status instance_restore(instance *self, const char *call, void *state);
status instance_free_state(instance *self, const char *call, void **state);

/* messages.c */
status instance_set_logging(instance *self, const char *call, bool on, size_t count, const char *const categories[]);
void importer_log(const importer *to, const char *instance_name, status level, const char *call, const char *message);
__attribute__((format(printf, 4, 5)))
status report(const instance *self, status level, const char *call, const char *format, ...);
bool instance_allows(const instance *self, const char *call, unsigned phases);
status instance_unsupported(const instance *self, const char *call);

/* Defines a function that the standard requires and that the model description says this FMU does not offer. Its further
 * parameters are never read, and on both processors a caller may pass more than a function declares. */
#define UNSUPPORTED(function) \
    EXPORT status function(instance *self) { return instance_unsupported(self, #function); }

#endif
