/* Messages to the importer's logger. */
#include <stdarg.h>
#include <stdio.h>

#include "instance.h"

static const char warning_category[] = "logStatusWarning", error_category[] = "logStatusError";

/* In both versions # starts a value reference, and in FMI 2.0 the message is a format. Doubled, either sign is plain text. */
void importer_log(const importer *to, const char *instance_name, status level, const char *call, const char *message)
{
    char plain[MESSAGE_CAPACITY + 64], escaped[2 * sizeof plain], *end = escaped;
    snprintf(plain, sizeof plain, "%s: %s", call, message);
    for (const char *letter = plain; *letter; letter++) {
        if (*letter == '#' || (*letter == '%' && to->fmi_version == 2)) *end++ = *letter;
        *end++ = *letter;
    }
    *end = '\0';

    const char *category = level == STATUS_ERROR ? error_category : warning_category;
    if (to->log2) to->log2(to->environment, instance_name, level, category, escaped);
    if (to->log3) to->log3(to->environment, level, category, escaped);
}

status report(const instance *self, status level, const char *call, const char *format, ...)
{
    if (!self || !(level == STATUS_ERROR ? self->logs_errors : self->logs_warnings)) return level;
    char message[MESSAGE_CAPACITY];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    importer_log(&self->importer, self->name, level, call, message);
    return level;
}

status instance_set_logging(instance *self, const char *call, bool on, size_t count, const char *const categories[])
{
    if (!self) return STATUS_ERROR;
    bool warnings = count == 0, errors = count == 0;
    for (size_t i = 0; i < count; i++) {
        const char *category = categories && categories[i] ? categories[i] : "null";
        if (strcmp(category, warning_category) == 0) warnings = true;
        else if (strcmp(category, error_category) == 0) errors = true;
        else return report(self, STATUS_ERROR, call, "a category is %.99s, but must be %s or %s", category,
                           warning_category, error_category);
    }
    if (warnings) self->logs_warnings = on;
    if (errors) self->logs_errors = on;
    return STATUS_OK;
}

bool instance_allows(const instance *self, const char *call, unsigned phases)
{
    static const char *const when[] = {
        [INSTANTIATED] = "before initialization mode is entered",
        [INITIALIZING] = "in initialization mode",
        [STEPPING] = "after initialization mode is left",
        [TERMINATED] = "after termination",
    };
    if (!self) return false;
    if (self->model.phase & phases) return true;
    report(self, STATUS_ERROR, call, "this call is not allowed %s", when[self->model.phase]);
    return false;
}

status instance_unsupported(const instance *self, const char *call)
{
    return report(self, STATUS_ERROR, call, "this FMU does not offer this function; its model description says what it offers");
}
