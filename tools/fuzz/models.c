/* What users write to describe a model. */
#include "cli/network_file.h"
#include "model/kendall.h"
#include "targets.h"

#include <math.h>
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

static void check_network(const ss_network *network)
{
    fuzz_require(network->node_count > 0, "a network has a station");
    for (const ss_node *node = network->nodes; node < network->nodes + network->node_count; node++)
        fuzz_require(node->name && node->servers > 0 && node->service_s > 0 &&
                         isfinite(node->service_s) && node->visits >= 0 && isfinite(node->visits),
                     "a station has a name, servers, a service time and visits");
    for (size_t i = 0; i < network->route_count; i++)
        fuzz_require(network->routes[i].first_hop + network->routes[i].hop_count <=
                         network->hop_count,
                     "a route lies within the hops");
    for (size_t i = 0; i < network->hop_count; i++)
        fuzz_require(network->hops[i] < network->node_count, "a hop is one of the lines");
}

void fuzz_network(const char *name, ss_span bytes)
{
    const char *text = (const char *)bytes.data;
    selfsim_error error = {0};
    ss_network network = {0};
    const selfsim_status status =
        ss_network_parse(name, text, strnlen(text, bytes.size), &network, &error);
    fuzz_check_failure(status, &error);
    if (status == SELFSIM_OK)
        check_network(&network);
    ss_network_free(&network);
}
