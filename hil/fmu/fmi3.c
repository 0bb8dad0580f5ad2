/* The functions of FMI 3.0, declared with the plain C types that the standard's names stand for. An FMU exports all of them,
 * also those of the interfaces that it does not offer. */
#include "instance.h"

EXPORT const char *fmi3GetVersion(void) { return "3.0"; }

static instance *create(const char *call, const char *name, const char *token, void *environment, fmi3_logger *logger,
                        const char *unsupported)
{
    importer from = {.fmi_version = 3, .environment = environment, .log3 = logger};
    return instance_create(from, call, name, token, unsupported);
}

EXPORT instance *fmi3InstantiateCoSimulation(const char *name, const char *token, const char *resources, bool visible,
                                             bool logging_on, bool uses_event_mode, bool may_return_early,
                                             const uint32_t intermediates[], size_t intermediate_count, void *environment,
                                             fmi3_logger *logger, void (*update)(void))
{
    (void)resources, (void)visible, (void)logging_on, (void)may_return_early;
    (void)intermediates, (void)intermediate_count, (void)update;
    return create(__func__, name, token, environment, logger, uses_event_mode ? "event mode" : NULL);
}

#define OTHER_INTERFACE(function, words)                                                                                 \
    EXPORT instance *function(const char *name, const char *token, const char *resources, bool visible, bool logging_on, \
                              void *environment, fmi3_logger *logger)                                                    \
    {                                                                                                                    \
        (void)resources, (void)visible, (void)logging_on;                                                                \
        return create(__func__, name, token, environment, logger, words);                                                \
    }

OTHER_INTERFACE(fmi3InstantiateModelExchange, "model exchange")
OTHER_INTERFACE(fmi3InstantiateScheduledExecution, "scheduled execution")

EXPORT void fmi3FreeInstance(instance *self) { instance_free(self); }

EXPORT status fmi3SetDebugLogging(instance *self, bool on, size_t count, const char *const categories[])
{
    return instance_set_logging(self, __func__, on, count, categories);
}

EXPORT status fmi3EnterInitializationMode(instance *self, bool has_tolerance, double tolerance, double start, bool has_stop,
                                          double stop)
{
    (void)has_tolerance, (void)tolerance;
    if (instance_set_times(self, __func__, start, has_stop, stop) != STATUS_OK) return STATUS_ERROR;
    return instance_change_phase(self, __func__, INSTANTIATED, INITIALIZING);
}

EXPORT status fmi3ExitInitializationMode(instance *self) { return instance_start(self, __func__); }
EXPORT status fmi3Terminate(instance *self) { return instance_change_phase(self, __func__, STEPPING, TERMINATED); }
EXPORT status fmi3Reset(instance *self) { return instance_reset(self); }

EXPORT status fmi3DoStep(instance *self, double time, double duration, bool never_goes_back, bool *needs_event_mode,
                         bool *wants_to_terminate, bool *returned_early, double *time_reached)
{
    (void)never_goes_back;
    status outcome = instance_step(self, __func__, time, duration);
    if (needs_event_mode) *needs_event_mode = false;
    if (wants_to_terminate) *wants_to_terminate = false;
    if (returned_early) *returned_early = false;
    if (time_reached && self) *time_reached = self->model.values.time;
    return outcome;
}

#define ACCESSORS(name, c_type, type)                                                                                       \
    EXPORT status fmi3Get##name(instance *self, const uint32_t references[], size_t count, c_type out[], size_t total)      \
    {                                                                                                                       \
        return instance_get(self, __func__, type, references, count, out, total);                                           \
    }                                                                                                                       \
    EXPORT status fmi3Set##name(instance *self, const uint32_t references[], size_t count, c_type const in[], size_t total) \
    {                                                                                                                       \
        return instance_set(self, __func__, type, references, count, in, total);                                            \
    }

ACCESSORS(Float64, double, TYPE_FLOAT64)
ACCESSORS(Int32, int32_t, TYPE_INT32)
ACCESSORS(Int64, int64_t, TYPE_INT64)
ACCESSORS(Boolean, bool, TYPE_BOOLEAN)
ACCESSORS(String, const char *, TYPE_STRING)

/* No variable has these types, but an importer may still ask for an empty list of them. */
#define NO_VARIABLES(name)                                                                 \
    EXPORT status fmi3Get##name(instance *self, const uint32_t references[], size_t count) \
    {                                                                                      \
        return instance_get(self, __func__, TYPE_NONE, references, count, &count, 0);      \
    }                                                                                      \
    EXPORT status fmi3Set##name(instance *self, const uint32_t references[], size_t count) \
    {                                                                                      \
        return instance_set(self, __func__, TYPE_NONE, references, count, &count, 0);      \
    }

NO_VARIABLES(Float32)
NO_VARIABLES(Int8)
NO_VARIABLES(UInt8)
NO_VARIABLES(Int16)
NO_VARIABLES(UInt16)
NO_VARIABLES(UInt32)
NO_VARIABLES(UInt64)
NO_VARIABLES(Binary)
NO_VARIABLES(Clock)

EXPORT status fmi3GetFMUState(instance *self, void **state) { return instance_save(self, __func__, state); }
EXPORT status fmi3SetFMUState(instance *self, void *state) { return instance_restore(self, __func__, state); }
EXPORT status fmi3FreeFMUState(instance *self, void **state) { return instance_free_state(self, __func__, state); }

UNSUPPORTED(fmi3SerializedFMUStateSize)
UNSUPPORTED(fmi3SerializeFMUState)
UNSUPPORTED(fmi3DeserializeFMUState)
UNSUPPORTED(fmi3GetNumberOfVariableDependencies)
UNSUPPORTED(fmi3GetVariableDependencies)
UNSUPPORTED(fmi3GetDirectionalDerivative)
UNSUPPORTED(fmi3GetAdjointDerivative)
UNSUPPORTED(fmi3GetOutputDerivatives)
UNSUPPORTED(fmi3EnterConfigurationMode)
UNSUPPORTED(fmi3ExitConfigurationMode)
UNSUPPORTED(fmi3EnterEventMode)
UNSUPPORTED(fmi3EnterStepMode)
UNSUPPORTED(fmi3EvaluateDiscreteStates)
UNSUPPORTED(fmi3UpdateDiscreteStates)
UNSUPPORTED(fmi3GetIntervalDecimal)
UNSUPPORTED(fmi3GetIntervalFraction)
UNSUPPORTED(fmi3SetIntervalDecimal)
UNSUPPORTED(fmi3SetIntervalFraction)
UNSUPPORTED(fmi3GetShiftDecimal)
UNSUPPORTED(fmi3GetShiftFraction)
UNSUPPORTED(fmi3SetShiftDecimal)
UNSUPPORTED(fmi3SetShiftFraction)
UNSUPPORTED(fmi3EnterContinuousTimeMode)
UNSUPPORTED(fmi3CompletedIntegratorStep)
UNSUPPORTED(fmi3SetTime)
UNSUPPORTED(fmi3SetContinuousStates)
UNSUPPORTED(fmi3GetContinuousStates)
UNSUPPORTED(fmi3GetContinuousStateDerivatives)
UNSUPPORTED(fmi3GetNominalsOfContinuousStates)
UNSUPPORTED(fmi3GetNumberOfContinuousStates)
UNSUPPORTED(fmi3GetEventIndicators)
UNSUPPORTED(fmi3GetNumberOfEventIndicators)
UNSUPPORTED(fmi3ActivateModelPartition)
