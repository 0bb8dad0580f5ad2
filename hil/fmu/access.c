/* Getting and setting variables. Ranges are not checked here but when the values are used, so the order of setting is free. */
#include "instance.h"

/* FMI 2.0 has one type of integer, of 32 bits, and its booleans are ints too. */
static bool has_type(const instance *self, const variable *v, data_type type)
{
    return v->type == type || (self->importer.fmi_version == 2 && v->type == TYPE_INT64 && type == TYPE_INT32);
}

static bool is_int32(const instance *self, data_type type) { return type == TYPE_INT32 || self->importer.fmi_version == 2; }

static size_t elements_of(const instance *self, const variable *v) { return self->importer.fmi_version == 2 ? 1 : v->length; }

static bool may_set(const instance *self, const variable *v, char message[MESSAGE_CAPACITY])
{
    if (v->causality == CAUSALITY_INPUT) return true;
    if (v->causality != CAUSALITY_PARAMETER)
        return fail(message, "%s cannot be set: it is neither an input nor a parameter", v->name);
    return self->model.phase != STEPPING
        || fail(message, "%s is a fixed parameter, so it must be set before initialization ends", v->name);
}

static bool request_passes(const instance *self, bool setting, data_type type, const uint32_t references[],
                           size_t reference_count, const void *buffer, size_t value_count, char message[MESSAGE_CAPACITY])
{
    if (reference_count && !(references && buffer)) return fail(message, "the value references or the values are null");
    size_t needed = 0;
    for (size_t i = 0; i < reference_count; i++) {
        const variable *v = variable_find(references[i]);
        if (!v || (self->importer.fmi_version == 3 && references[i] % FIELD_STRIDE))
            return fail(message, "a value reference is %u, but no variable has it", references[i]);
        if (!has_type(self, v, type)) return fail(message, "%s is not of this function's type", v->name);
        if (setting && !may_set(self, v, message)) return false;
        needed += elements_of(self, v);
    }
    return needed == value_count || fail(message, "nValues is %zu, but these variables have %zu values", value_count, needed);
}

static int32_t saturate(int64_t value) { return value > INT32_MAX ? INT32_MAX : (int32_t)value; }

static void get_one(const instance *self, const variable *v, size_t element, void *out, size_t at)
{
    const values *all = &self->model.values;
    if (v->type == TYPE_FLOAT64) ((double *)out)[at] = *(const double *)variable_place(v, all, element);
    else if (v->type == TYPE_STRING) ((const char **)out)[at] = variable_place(v, all, element);
    else if (is_int32(self, v->type)) ((int32_t *)out)[at] = saturate(variable_read_integer(v, all, element));
    else if (v->type == TYPE_INT64) ((int64_t *)out)[at] = variable_read_integer(v, all, element);
    else ((bool *)out)[at] = variable_read_integer(v, all, element);
}

/* Strings are only outputs. */
static void set_one(instance *self, const variable *v, size_t element, const void *in, size_t at)
{
    values *all = &self->model.values;
    if (v->type == TYPE_FLOAT64) *(double *)variable_place(v, all, element) = ((const double *)in)[at];
    else if (is_int32(self, v->type)) variable_write_integer(v, all, element, ((const int32_t *)in)[at]);
    else if (v->type == TYPE_INT64) variable_write_integer(v, all, element, ((const int64_t *)in)[at]);
    else variable_write_integer(v, all, element, ((const bool *)in)[at]);
}

status instance_get(instance *self, const char *call, data_type type, const uint32_t references[], size_t reference_count,
                    void *out, size_t value_count)
{
    char message[MESSAGE_CAPACITY];
    if (!self) return STATUS_ERROR;
    if (!request_passes(self, false, type, references, reference_count, out, value_count, message))
        return report(self, STATUS_ERROR, call, "%s", message);

    for (size_t i = 0, at = 0; i < reference_count; i++) {
        const variable *v = variable_find(references[i]);
        for (size_t k = 0; k < elements_of(self, v); k++) get_one(self, v, references[i] % FIELD_STRIDE + k, out, at++);
    }
    return STATUS_OK;
}

status instance_set(instance *self, const char *call, data_type type, const uint32_t references[], size_t reference_count,
                    const void *in, size_t value_count)
{
    char message[MESSAGE_CAPACITY];
    if (!instance_allows(self, call, INSTANTIATED | INITIALIZING | STEPPING)) return STATUS_ERROR;
    if (!request_passes(self, true, type, references, reference_count, in, value_count, message))
        return report(self, STATUS_ERROR, call, "%s", message);

    for (size_t i = 0, at = 0; i < reference_count; i++) {
        const variable *v = variable_find(references[i]);
        for (size_t k = 0; k < elements_of(self, v); k++) set_one(self, v, references[i] % FIELD_STRIDE + k, in, at++);
    }
    return STATUS_OK;
}
