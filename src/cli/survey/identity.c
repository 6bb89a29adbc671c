#include "cli/survey/identity.h"

#include "cli/parse.h"
#include "cli/survey/survey.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

static bool bears_on_rows(const ss_option *option)
{
    static const char *const neutral[] = {"resume", "json", "csv", "strict", "figure", "threads"};
    for (size_t i = 0; i < SS_COUNT(neutral); i++)
        if (strcmp(option->name, neutral[i]) == 0)
            return false;
    return option->kind != SS_OUTPUT && option->kind != SS_PATH;
}

/* In order of name, which does not depend on the command line or on a release's table. */
static void put_settings(json_t *identity, const ss_args *args)
{
    ss_put_text(identity, "settings", "");
    for (const char *last = "";;) {
        const ss_given *next = NULL;
        for (const ss_given *each = args->given; each < args->given + args->given_count; each++)
            if (bears_on_rows(each->option) && strcmp(each->option->name, last) > 0 &&
                (!next || strcmp(each->option->name, next->option->name) < 0))
                next = each;
        if (!next)
            return;
        ss_put_format(identity, "settings", "%s%s--%s=%s", ss_get_text(identity, "settings"),
                      *last ? " " : "", next->option->name, next->text);
        last = next->option->name;
    }
}

void ss_survey_identify(json_t *identity, const ss_args *args, const char *path)
{
    ss_put_text(identity, "file", path);
    ss_put_text(identity, "version", selfsim_version());
    put_settings(identity, args);
    struct stat info;
    if (strcmp(path, "-") != 0 && stat(path, &info) == 0 && S_ISREG(info.st_mode))
        ss_put_format(identity, "stamp", "%lld bytes at %lld.%09ld", (long long)info.st_size,
                      (long long)info.st_mtim.tv_sec, info.st_mtim.tv_nsec);
}

/* Two surveys that happen to share a sum share a file, which does no harm. */
static uLong add_text(uLong sum, const char *text)
{
    return text ? crc32_z(sum, (const Bytef *)text, strlen(text) + 1) : sum;
}

selfsim_status ss_survey_default_path(const ss_args *args, char path[PATH_MAX],
                                      selfsim_error *error)
{
    const char *cache = getenv("XDG_CACHE_HOME");
    const bool has_cache = cache && *cache == '/';
    const char *base = has_cache ? cache : getenv("HOME");
    if (!base || !*base || strlen(base) > PATH_MAX / 2)
        return SS_FAIL(error, SELFSIM_IO_ERROR, "there is no home folder");
    uLong sum = add_text(add_text(0, getcwd(path, PATH_MAX)), ss_arg_text(args, "list"));
    for (size_t i = 0; i < args->operand_count; i++)
        sum = add_text(sum, args->operands[i]);
    int length = snprintf(path, PATH_MAX, "%s%s", base, has_cache ? "" : "/.cache");
    mkdir(path, 0700); /* a failure shows when the file is opened */
    length += snprintf(path + length, PATH_MAX / 4, "/selfsim");
    mkdir(path, 0700);
    snprintf(path + length, PATH_MAX / 4, "/survey-%08lx.jsonl", sum);
    return SELFSIM_OK;
}
