/* Stations for tests. */
#ifndef TESTS_MODEL_STATIONS_H
#define TESTS_MODEL_STATIONS_H

#include "model/steady.h"
#include "support/support.h"

/* A G in the notation has a squared coefficient of variation of 2.5. */
ss_station station_of(const char *notation, double arrival_rate, double service_rate);

/* Two classes, the more urgent first. */
ss_station classes_of(const char *notation, const double arrival_rates[2],
                      const double service_rates[2]);

/* The solution holds until the next call. */
const ss_steady *solved(ss_station station);

#endif
