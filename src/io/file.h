/* What can be known of a file without reading it. */
#ifndef SS_IO_FILE_H
#define SS_IO_FILE_H

#include "selfsim/status.h"

typedef struct {
    bool is_pipe;  /* or anything else that can be read only once */
    uint64_t size; /* 0 for a pipe */
    uint64_t inode;
    int64_t modified_s;
    int64_t modified_ns;
} ss_file_facts;

/* The name for messages of a path, which may be "-". */
const char *ss_file_name(const char *path);

/* Fails if there is no such file, or it is a folder. */
selfsim_status ss_file_examine(const char *path, ss_file_facts *facts, selfsim_error *error);

/* Fails if the file is no longer what `facts` say. */
selfsim_status ss_file_check_unchanged(const char *path, const ss_file_facts *facts,
                                       selfsim_error *error);

#endif
