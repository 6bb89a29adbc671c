/* What users write to describe a model. */
#include "model/kendall.h"
#include "targets.h"

#include <stdlib.h>
#include <string.h>

void fuzz_kendall(const char *name, ss_span bytes)
{
    (void)name;
    char *text = strndup((const char *)bytes.data, bytes.size);
    fuzz_require(text, "there is memory");
    selfsim_error error = {0};
    ss_station station;
    const selfsim_status status = ss_parse_kendall(text, &station, &error);
    fuzz_check_failure(status, &error);
    free(text);
    /* A size of 0 stands for a letter, which an option fills in before the notation is shown. */
    if (status != SELFSIM_OK || !station.servers || !station.capacity || !station.population)
        return;
    const ss_notation written = ss_kendall_of(&station);
    fuzz_require(ss_parse_kendall(written.text, &station, &error) == SELFSIM_OK &&
                     !strcmp(ss_kendall_of(&station).text, written.text),
                 "a station's notation reads back as itself");
}
