#include "model/stations.h"

#include "model/kendall.h"

#include <math.h>

ss_station station_of(const char *notation, double arrival_rate, double service_rate)
{
    ss_station station;
    assert_ok(ss_parse_kendall(notation, &station, &error));
    station.arrival_rate = arrival_rate;
    station.service_rate = service_rate;
    if (station.arrivals.kind == SS_LAW_GENERAL)
        station.arrivals.scv = 2.5;
    if (station.service.kind == SS_LAW_GENERAL)
        station.service.scv = 2.5;
    return station;
}

ss_station classes_of(const char *notation, const double arrival_rates[2],
                      const double service_rates[2])
{
    ss_station station = station_of(notation, NAN, NAN);
    station.class_count = 2;
    for (size_t i = 0; i < 2; i++) {
        station.class_arrival_rate[i] = arrival_rates[i];
        station.class_service_rate[i] = service_rates[i];
    }
    return station;
}

const ss_steady *solved(ss_station station)
{
    static ss_steady steady;
    ss_steady_free(&steady);
    assert_ok(ss_solve_station(&station, &steady, &error));
    return &steady;
}
