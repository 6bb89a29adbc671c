#include "cli/predictions.h"

#include "model/predict.h"

#include <math.h>

/* All that the predictors know of the trace. */
typedef struct {
    ss_traffic_moments traffic;
} knowledge;

static ss_prediction mm1(const knowledge *known, const ss_loaded_link *link)
{
    (void)known;
    return ss_predict_two_moments(link, 1, 1);
}

static ss_prediction mm1k(const knowledge *known, const ss_loaded_link *link)
{
    (void)known;
    return ss_predict_finite(link);
}

static ss_prediction md1(const knowledge *known, const ss_loaded_link *link)
{
    (void)known;
    return ss_predict_two_moments(link, 1, 0);
}

static ss_prediction mg1(const knowledge *known, const ss_loaded_link *link)
{
    return ss_predict_two_moments(link, 1, known->traffic.size_scv);
}

static ss_prediction kingman(const knowledge *known, const ss_loaded_link *link)
{
    return ss_predict_two_moments(link, known->traffic.gap_scv, known->traffic.size_scv);
}

typedef struct {
    const char *key;
    const char *label;
    const char *label_for_servers; /* what the formula becomes with several servers */
    ss_prediction (*predict)(const knowledge *known, const ss_loaded_link *link);
    bool shows_tail;
} predictor;

static const predictor predictors[] = {
    {"mm1", "M/M/1", "M/M/c", mm1, true},
    {"mm1k", "M/M/1/K", "M/M/c/K", mm1k, false},
    {"md1", "M/D/1", "M/D/c", md1, false},
    {"mg1", "M/G/1", "M/G/c", mg1, false},
    {"kingman", "Kingman", "Allen-Cunneen", kingman, true},
};

static void put_tail(json_t *model, const ss_prediction *prediction, const ss_loaded_link *link)
{
    json_t *tail = ss_put_list(model, "queue_tail");
    for (size_t i = 0; i < SS_TAIL_POINTS && isfinite(prediction->tail_wait_s[i]); i++) {
        json_t *point = ss_append_object(tail);
        ss_put_number(point, "p", ss_tail_probability(i));
        ss_put_number(point, "wait_s", prediction->tail_wait_s[i]);
        ss_put_number(point, "bytes", prediction->tail_wait_s[i] * link->bytes_per_s);
    }
}

static void put_prediction(json_t *row, const predictor *which, const ss_prediction *prediction,
                           const ss_loaded_link *link)
{
    json_t *model = ss_put_object(ss_put_object(row, "models"), which->key);
    const double delay_s = prediction->mean_wait_s + link->service_s;
    const double loss = exp(prediction->log_loss);
    ss_put_text(model, "label", link->servers > 1 ? which->label_for_servers : which->label);
    ss_put_number(model, "mean_wait_s", prediction->mean_wait_s);
    ss_put_number(model, "mean_delay_s", delay_s);
    ss_put_number(model, "loss", loss);
    ss_put_number(model, "loss_log10", prediction->log_loss / M_LN10);
    ss_put_number(model, "wait_factor",
                  ss_get_number(row, "mean_wait_s") / prediction->mean_wait_s);
    ss_put_number(model, "delay_factor", ss_get_number(row, "mean_delay_s") / delay_s);
    ss_put_number(model, "loss_factor", ss_get_number(row, "loss") / loss);
    ss_put_flag(model, "loss_is_overflow", prediction->loss_is_overflow);
    ss_put_flag(model, "unstable", prediction->unstable);
    if (which->shows_tail)
        put_tail(model, prediction, link);
}

static ss_loaded_link link_of(const json_t *row, const ss_traffic_moments *traffic)
{
    return ss_load_link(traffic, ss_get_number(row, "bits_per_s"),
                        (uint64_t)fmax(ss_get_number(row, "servers"), 1),
                        ss_get_number(row, "buffer_packets"), ss_get_number(row, "buffer_bytes"));
}

selfsim_status ss_add_predictions(ss_job *job, const ss_stream *packets, json_t *rows,
                                  selfsim_error *error)
{
    ss_traffic_sums sums = {0};
    const selfsim_sink sink = ss_traffic_sink(&sums);
    SS_TRY(ss_stream_scan(packets, &sink, error));
    const knowledge known = {.traffic = ss_traffic_of(&sums)};
    for (size_t i = 0; i < json_array_size(rows); i++) {
        json_t *row = json_array_get(rows, i);
        const ss_loaded_link link = link_of(row, &known.traffic);
        for (size_t j = 0; j < SS_COUNT(predictors); j++) {
            const ss_prediction prediction = predictors[j].predict(&known, &link);
            put_prediction(row, &predictors[j], &prediction, &link);
        }
        if (link.load >= 1)
            ss_warn(&job->warnings, "model_unstable",
                    "at a utilization of 1 or more an unlimited queue is unstable, so the models "
                    "that assume one give no values");
    }
    return SELFSIM_OK;
}
