#include "core/error.h"

#include <stdarg.h>
#include <stdio.h>

const char *selfsim_version(void)
{
    return SELFSIM_VERSION;
}

void ss_error_set(selfsim_error *error, selfsim_status status, const char *format, ...)
{
    if (!error)
        return;
    /* Built aside, since an argument may be the old message. */
    selfsim_error made = {.status = status};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(made.message, sizeof made.message, format, arguments);
    va_end(arguments);
    *error = made;
}

void ss_error_prefix(selfsim_error *error, const char *format, ...)
{
    if (!error)
        return;
    char prefix[sizeof error->message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(prefix, sizeof prefix, format, arguments);
    va_end(arguments);
    ss_error_set(error, error->status, "%s%s", prefix, error->message);
}
