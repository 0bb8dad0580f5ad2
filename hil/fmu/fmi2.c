/* The functions of FMI 2.0 for co-simulation, declared with the plain C types that the standard's names stand for. Its booleans
 * and enums are ints. */
#include "instance.h"

enum { CO_SIMULATION = 1 };
enum { LAST_SUCCESSFUL_TIME = 2, WANTS_TO_TERMINATE = 3 };

typedef struct callbacks {
    fmi2_logger *logger;
    void *(*allocate)(size_t count, size_t size);
    void (*free)(void *block);
    void (*step_finished)(void *environment, status);
    void *environment;
} callbacks;

EXPORT const char *fmi2GetTypesPlatform(void) { return "default"; }

EXPORT const char *fmi2GetVersion(void) { return "2.0"; }

EXPORT instance *fmi2Instantiate(const char *name, int interface, const char *guid, const char *resources,
                                 const callbacks *functions, int visible, int logging_on)
{
    (void)resources, (void)visible, (void)logging_on;
    importer from = {.fmi_version = 2};
    if (functions) from.environment = functions->environment, from.log2 = functions->logger;
    return instance_create(from, __func__, name, guid, interface == CO_SIMULATION ? NULL : "model exchange");
}

EXPORT void fmi2FreeInstance(instance *self) { instance_free(self); }

EXPORT status fmi2SetDebugLogging(instance *self, int on, size_t count, const char *const categories[])
{
    return instance_set_logging(self, __func__, on, count, categories);
}

EXPORT status fmi2SetupExperiment(instance *self, int has_tolerance, double tolerance, double start, int has_stop, double stop)
{
    (void)has_tolerance, (void)tolerance;
    return instance_set_times(self, __func__, start, has_stop, stop);
}

EXPORT status fmi2EnterInitializationMode(instance *self)
{
    return instance_change_phase(self, __func__, INSTANTIATED, INITIALIZING);
}

EXPORT status fmi2ExitInitializationMode(instance *self) { return instance_start(self, __func__); }
EXPORT status fmi2Terminate(instance *self) { return instance_change_phase(self, __func__, STEPPING, TERMINATED); }
EXPORT status fmi2Reset(instance *self) { return instance_reset(self); }

EXPORT status fmi2DoStep(instance *self, double time, double duration, int never_goes_back)
{
    (void)never_goes_back;
    return instance_step(self, __func__, time, duration);
}

#define ACCESSORS(name, c_type, type)                                                                         \
    EXPORT status fmi2Get##name(instance *self, const uint32_t references[], size_t count, c_type out[])      \
    {                                                                                                         \
        return instance_get(self, __func__, type, references, count, out, count);                             \
    }                                                                                                         \
    EXPORT status fmi2Set##name(instance *self, const uint32_t references[], size_t count, c_type const in[]) \
    {                                                                                                         \
        return instance_set(self, __func__, type, references, count, in, count);                              \
    }

ACCESSORS(Real, double, TYPE_FLOAT64)
ACCESSORS(Integer, int, TYPE_INT32)
ACCESSORS(Boolean, int, TYPE_BOOLEAN)
ACCESSORS(String, const char *, TYPE_STRING)

EXPORT status fmi2GetFMUstate(instance *self, void **state) { return instance_save(self, __func__, state); }
EXPORT status fmi2SetFMUstate(instance *self, void *state) { return instance_restore(self, __func__, state); }
EXPORT status fmi2FreeFMUstate(instance *self, void **state) { return instance_free_state(self, __func__, state); }

/* A step always ends before its call returns, so only two kinds of status exist. Asking for another is answered with Discard. */
static status has_status(instance *self, const char *call, bool exists, const void *out)
{
    if (!instance_allows(self, call, STEPPING | TERMINATED)) return STATUS_ERROR;
    if (!out) return report(self, STATUS_ERROR, call, "the place for the value is null");
    return exists ? STATUS_OK : STATUS_DISCARD;
}

EXPORT status fmi2GetRealStatus(instance *self, int kind, double *out)
{
    status answer = has_status(self, __func__, kind == LAST_SUCCESSFUL_TIME, out);
    if (answer == STATUS_OK) *out = self->model.values.time;
    return answer;
}

EXPORT status fmi2GetBooleanStatus(instance *self, int kind, int *out)
{
    status answer = has_status(self, __func__, kind == WANTS_TO_TERMINATE, out);
    if (answer == STATUS_OK) *out = false;
    return answer;
}

#define NO_STATUS(function, c_type)                               \
    EXPORT status function(instance *self, int kind, c_type *out) \
    {                                                             \
        (void)kind;                                               \
        return has_status(self, __func__, false, out);            \
    }

NO_STATUS(fmi2GetStatus, status)
NO_STATUS(fmi2GetIntegerStatus, int)
NO_STATUS(fmi2GetStringStatus, const char *)

UNSUPPORTED(fmi2SerializedFMUstateSize)
UNSUPPORTED(fmi2SerializeFMUstate)
UNSUPPORTED(fmi2DeSerializeFMUstate)
UNSUPPORTED(fmi2GetDirectionalDerivative)
UNSUPPORTED(fmi2SetRealInputDerivatives)
UNSUPPORTED(fmi2GetRealOutputDerivatives)
UNSUPPORTED(fmi2CancelStep)
