/* Writing generated packets or values as they come. */
#ifndef SS_CLI_DATA_WRITER_H
#define SS_CLI_DATA_WRITER_H

#include "cli/output.h"
#include "selfsim/packets.h"

#include <jansson.h>
#include <zlib.h>

typedef enum {
    SS_DATA_TEXT,
    SS_DATA_CSV,
    SS_DATA_JSON,
    SS_DATA_PCAP
} ss_data_form;

typedef struct {
    ss_output output;
    gzFile stream; /* compresses, or passes the bytes through */
    ss_data_form form;
    uint64_t written;
} ss_data_writer;

/* The form that a file's name asks for; a last .gz is passed over. */
ss_data_form ss_data_form_of(const char *path);

/* Writes the opening: for text, `generate.label` of the tree as a comment, and for JSON, the whole
 * tree, to which the data is added. A `path` that ends in .gz is compressed. */
selfsim_status ss_data_open(ss_data_writer *writer, const char *path, ss_data_form form,
                            bool is_series, const json_t *tree, selfsim_error *error);

selfsim_sink ss_data_sink(ss_data_writer *writer);
selfsim_status ss_data_values(ss_data_writer *writer, const double *values, size_t count,
                              selfsim_error *error);

/* Puts the file in its place if `status`, which it returns, is still SELFSIM_OK. */
selfsim_status ss_data_close(ss_data_writer *writer, selfsim_status status, selfsim_error *error);

#endif
