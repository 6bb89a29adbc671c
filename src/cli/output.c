#include "cli/output.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    MOST_OPEN = 4
};

/* Signal handlers read these; an empty name is a free slot. */
static char temporaries[MOST_OPEN][PATH_MAX];

static void remove_temporaries(void)
{
    for (size_t i = 0; i < MOST_OPEN; i++)
        if (temporaries[i][0])
            unlink(temporaries[i]);
}

static void end_by_signal(int number)
{
    remove_temporaries();
    signal(number, SIG_DFL);
    raise(number);
}

void ss_output_guard(void)
{
    static const int fatal[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGPIPE, SIGABRT, SIGXCPU};
    for (size_t i = 0; i < SS_COUNT(fatal); i++) {
        struct sigaction action;
        /* What nohup or the shell has told us to ignore stays ignored. */
        if (sigaction(fatal[i], NULL, &action) == 0 && action.sa_handler != SIG_IGN)
            sigaction(fatal[i], &(struct sigaction){.sa_handler = end_by_signal}, NULL);
    }
    signal(SIGXFSZ, SIG_IGN); /* a file past its size limit is then a write error like any other */
    atexit(remove_temporaries);
}

selfsim_status ss_output_failure(const char *name, int cause, selfsim_error *error)
{
    return SS_FAIL(error, SELFSIM_IO_ERROR, "%s: cannot write: %s", name, strerror(cause));
}

/* The file that `path` leads to, whether or not it exists yet. Sets errno if there is none. */
static bool resolve(const char *path, char target[PATH_MAX])
{
    if (realpath(path, target))
        return true;
    if (errno != ENOENT)
        return false;
    const char *slash = strrchr(path, '/');
    char folder[PATH_MAX];
    snprintf(folder, sizeof folder, "%.*s.", slash ? (int)(slash - path) + 1 : 0, path);
    if (!realpath(folder, target))
        return false;
    const size_t used = strlen(target);
    errno = ENAMETOOLONG;
    return (size_t)snprintf(target + used, PATH_MAX - used, "/%s", slash ? slash + 1 : path) <
           PATH_MAX - used;
}

bool ss_output_is_stdout(const char *path)
{
    return !path || strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0;
}

static bool is_special(const char *path)
{
    struct stat info;
    return stat(path, &info) == 0 && !S_ISREG(info.st_mode) && !S_ISDIR(info.st_mode);
}

static const ss_given *output_at(const ss_args *args, const char *path)
{
    struct stat input;
    if ((strcmp(path, "-") == 0 ? fstat(STDIN_FILENO, &input) : stat(path, &input)) != 0 ||
        !S_ISREG(input.st_mode))
        return NULL;
    for (size_t i = 0; i < args->given_count; i++) {
        const ss_given *given = &args->given[i];
        struct stat output;
        if (given->option->kind == SS_OUTPUT && stat(given->text, &output) == 0 &&
            output.st_dev == input.st_dev && output.st_ino == input.st_ino)
            return given;
    }
    return NULL;
}

bool ss_output_includes(const ss_args *args, const char *path)
{
    return output_at(args, path) != NULL;
}

selfsim_status ss_output_spares(const ss_args *args, const char *path, selfsim_error *error)
{
    const ss_given *given = output_at(args, path);
    if (given)
        return SS_FAIL(error, SELFSIM_BAD_ARGUMENT, "--%s %s would overwrite the input",
                       given->option->name, given->text);
    return SELFSIM_OK;
}

static selfsim_status check_one(const ss_args *args, size_t index, selfsim_error *error)
{
    const ss_given *given = &args->given[index];
    char target[PATH_MAX];
    struct stat info;
    if (ss_output_is_stdout(given->text) || is_special(given->text))
        return SELFSIM_OK;
    if (!resolve(given->text, target))
        return ss_output_failure(given->text, errno, error);
    if (stat(target, &info) == 0 && (S_ISDIR(info.st_mode) || access(target, W_OK) != 0))
        return ss_output_failure(given->text, S_ISDIR(info.st_mode) ? EISDIR : errno, error);
    for (const ss_given *other = args->given; other < given; other++) {
        char other_target[PATH_MAX];
        if (other->option->kind == SS_OUTPUT && resolve(other->text, other_target) &&
            strcmp(target, other_target) == 0)
            return SS_FAIL(error, SELFSIM_BAD_ARGUMENT, "--%s and --%s name the same file",
                           other->option->name, given->option->name);
    }
    strrchr(target, '/')[1] = '\0';
    return access(target, W_OK) == 0 ? SELFSIM_OK : ss_output_failure(given->text, errno, error);
}

selfsim_status ss_output_check(const ss_args *args, selfsim_error *error)
{
    for (size_t i = 0; i < args->operand_count; i++)
        SS_TRY(ss_output_spares(args, args->operands[i], error));
    for (size_t i = 0; i < args->given_count; i++) {
        if (args->given[i].option->kind == SS_PATH)
            SS_TRY(ss_output_spares(args, args->given[i].text, error));
        if (args->given[i].option->kind == SS_OUTPUT)
            SS_TRY(check_one(args, i, error));
    }
    return SELFSIM_OK;
}

/* Returns a descriptor, or -1 with errno set. */
static int create_temporary(ss_output *output)
{
    size_t slot = 0;
    while (slot + 1 < MOST_OPEN && temporaries[slot][0])
        slot++;
    const int folder_length = (int)(strrchr(output->target, '/') - output->target);
    char *name = temporaries[slot];
    snprintf(name, PATH_MAX, "%.*s/.selfsim-XXXXXX", folder_length, output->target);
    const int descriptor = mkostemp(name, O_CLOEXEC);
    if (descriptor < 0) {
        name[0] = '\0';
        return -1;
    }
    output->temporary = name;
    const mode_t mask = umask(0);
    umask(mask);
    struct stat old;
    fchmod(descriptor, stat(output->target, &old) == 0 ? old.st_mode & 0777 : 0666 & ~mask);
    return descriptor;
}

selfsim_status ss_output_open(ss_output *output, const char *path, selfsim_error *error)
{
    *output = (ss_output){.name = ss_output_is_stdout(path) ? "standard output" : path};
    if (ss_output_is_stdout(path)) {
        output->file = stdout;
    } else if (is_special(path)) {
        output->file = fopen(path, "we");
    } else if (resolve(path, output->target)) {
        const int descriptor = create_temporary(output);
        output->file = descriptor < 0 ? NULL : fdopen(descriptor, "w");
        if (descriptor >= 0 && !output->file)
            close(descriptor);
    }
    return output->file ? SELFSIM_OK : ss_output_failure(output->name, errno, error);
}

selfsim_status ss_output_flush(ss_output *output, selfsim_error *error)
{
    if (!output->file)
        return SELFSIM_OK;
    /* If an earlier write failed and this one has nothing to add, errno is still that write's. */
    if (fflush(output->file) != 0 || ferror(output->file) ||
        (output->temporary && fsync(fileno(output->file)) != 0))
        return ss_output_failure(output->name, errno ? errno : EIO, error);
    return SELFSIM_OK;
}

selfsim_status ss_output_commit(ss_output *output, selfsim_error *error)
{
    if (!output->temporary)
        return SELFSIM_OK;
    if (rename(output->temporary, output->target) != 0)
        return ss_output_failure(output->name, errno, error);
    output->temporary[0] = '\0';
    output->temporary = NULL;
    return SELFSIM_OK;
}

void ss_output_close(ss_output *output)
{
    if (output->file && output->file != stdout)
        fclose(output->file);
    if (output->temporary) {
        unlink(output->temporary);
        output->temporary[0] = '\0';
    }
    output->file = NULL;
    output->temporary = NULL;
}

selfsim_status ss_output_finish(ss_output *output, selfsim_status status, selfsim_error *error)
{
    if (status == SELFSIM_OK)
        status = ss_output_flush(output, error);
    if (status == SELFSIM_OK)
        status = ss_output_commit(output, error);
    ss_output_close(output);
    return status;
}
