/* gzip, as RFC 1952 has it: by ISA-L where the build has it, else by zlib. */
#ifndef SS_IO_GZIP_H
#define SS_IO_GZIP_H

#include "io/layer.h"

selfsim_status ss_push_gzip(ss_input **top, const char *wrapping, selfsim_error *error);

#endif
