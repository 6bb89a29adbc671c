#include "model/predict.h"

#include "model/finite.h"

#include <math.h>

ss_loaded_link ss_load_link(const ss_traffic_moments *traffic, double server_bits_per_s,
                            uint64_t servers, double buffer_packets, double buffer_bytes)
{
    const double size = traffic->mean_size_bytes;
    ss_loaded_link link = {.traffic = *traffic,
                           .servers = servers,
                           .service_s = 8 * size / server_bits_per_s,
                           .bytes_per_s = server_bits_per_s / 8 * (double)servers,
                           .buffer_packets = INFINITY,
                           .buffer_bytes = INFINITY};
    link.load = traffic->packets_per_s * size / link.bytes_per_s;
    if (ss_is_saturated(link.load))
        link.load = fmax(link.load, 1);
    if (!isnan(buffer_packets)) {
        link.buffer_packets = buffer_packets;
        link.buffer_bytes = buffer_packets * size;
    } else if (!isnan(buffer_bytes)) {
        link.buffer_packets = fmax(round(buffer_bytes / size), 1);
        link.buffer_bytes = buffer_bytes;
    }
    return link;
}

ss_prediction ss_empty_prediction(const ss_loaded_link *link)
{
    ss_prediction prediction = {
        .unstable = link->load >= 1, .mean_wait_s = NAN, .log_loss = NAN, .time_scale_s = NAN};
    for (size_t i = 0; i < SS_TAIL_POINTS; i++)
        prediction.tail_wait_s[i] = NAN;
    return prediction;
}

double ss_tail_probability(size_t point)
{
    return 1 / pow(10, (double)point + 1);
}

ss_prediction ss_predict_finite(const ss_loaded_link *link)
{
    if (isinf(link->buffer_packets))
        return ss_predict_two_moments(link, 1, 1);
    const ss_mmck_result result = ss_mmck(link->load * (double)link->servers, link->servers,
                                          (uint64_t)fmin(link->buffer_packets, 0x1p63));
    ss_prediction prediction = ss_empty_prediction(link);
    prediction.unstable = false;
    prediction.mean_wait_s = result.wait * link->service_s;
    prediction.log_loss = result.log_loss;
    return prediction;
}

ss_prediction ss_predict_two_moments(const ss_loaded_link *link, double gap_scv, double size_scv)
{
    ss_prediction prediction = ss_empty_prediction(link);
    if (prediction.unstable)
        return prediction;
    const double servers = (double)link->servers;
    const double offered = link->load * servers;
    const double wait = ss_two_moment_wait(offered, link->servers, gap_scv, size_scv);
    const double p_wait = ss_erlang_c(offered, link->servers);
    const double wait_if_any = (gap_scv + size_scv) / 2 / (servers - offered);
    prediction.mean_wait_s = wait * link->service_s;
    for (size_t i = 0; i < SS_TAIL_POINTS; i++)
        prediction.tail_wait_s[i] =
            wait_if_any * link->service_s * fmax(log(p_wait / ss_tail_probability(i)), 0);

    prediction.loss_is_overflow = isfinite(link->buffer_packets);
    const double places = link->buffer_packets - servers;
    /* P(N >= K) = P(wait) r^(K - c), where r / (1 - r) is the mean queue while all are busy. */
    const double log_ratio = -log1p(1 / (offered * wait_if_any));
    if (places >= 0)
        prediction.log_loss = log(p_wait) + (places > 0 ? places * log_ratio : 0);
    return prediction;
}
