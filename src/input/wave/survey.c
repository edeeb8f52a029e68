#include "survey.h"

#include <stdlib.h>

static bool same_value(struct value one, struct value other) {
    return one.bits == other.bits && one.unknown == other.unknown;
}

bool trace_add(struct trace *trace, struct step step) {
    trace->count -= trace->count && trace->steps[trace->count - 1].time == step.time;
    if (trace->count && same_value(trace->steps[trace->count - 1].value, step.value))
        return true;
    if (trace->count == trace->capacity) {
        size_t capacity = 2 * trace->capacity + 2;
        struct step *steps = realloc(trace->steps, capacity * sizeof *steps);
        if (!steps)
            return false;
        *trace = (struct trace){steps, trace->count, capacity};
    }
    trace->steps[trace->count++] = step;
    return true;
}

size_t trace_count_until(const struct trace *trace, uint64_t time) {
    size_t low = 0, high = trace->count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (trace->steps[middle].time <= time)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

bool survey_start(struct survey *survey, struct wave *wave) {
    *survey =
        (struct survey){.wave = wave, .traces = calloc(wave->signals.net_count + 1, sizeof *survey->traces)};
    for (size_t i = 0; i < wave->signals.name_count; i++)
        wave->signals.names[i].net->watched = true;
    wave->rewatch(wave);
    return survey->traces != NULL;
}

bool survey_extend(struct survey *survey, size_t size, struct error *error) {
    struct wave *wave = survey->wave;
    struct changes changes;
    while (survey->size < size && !wave->ended) {
        changes.count = 0;
        if (!wave->read(wave, &changes, error))
            return false;
        for (const struct change *change = changes.items; change < changes.items + changes.count; change++) {
            struct trace *trace = &survey->traces[change->net - wave->signals.nets];
            survey->size -= trace->count;
            if (!trace_add(trace, (struct step){change->time, change->value}))
                return error_set(error, "out of memory");
            survey->size += trace->count;
        }
    }
    return true;
}

void survey_forget(struct survey *survey) {
    survey->size = 0;
    for (struct trace *trace = survey->traces; trace < survey->traces + survey->wave->signals.net_count;
         trace++) {
        if (trace->count < 2)
            continue;
        struct step latest = trace->steps[trace->count - 1];
        free(trace->steps);
        *trace = (struct trace){0};
        survey->size += trace_add(trace, latest);
    }
}

void survey_drop(struct survey *survey, struct net *net) {
    struct trace *trace = &survey->traces[net - survey->wave->signals.nets];
    survey->size -= trace->count;
    free(trace->steps);
    *trace = (struct trace){0};
    net->watched = false;
}

void survey_free(struct survey *survey) {
    for (size_t i = 0; survey->traces && i < survey->wave->signals.net_count; i++)
        free(survey->traces[i].steps);
    free(survey->traces);
    survey->traces = NULL;
}

void replay_add(struct replay *replay, const struct survey *survey, const struct name *name) {
    const struct trace *trace = survey_trace(survey, name);
    for (size_t i = 0; i < replay->count; i++)
        if (replay->tracks[i].net == name->net)
            return;
    if (!trace->count)
        return;
    replay->tracks[replay->count].net = name->net;
    replay->tracks[replay->count].at = trace->steps;
    replay->tracks[replay->count++].end = trace->steps + trace->count;
}

bool replay_read(struct replay *replay, struct changes *changes) {
    for (changes->count = 0; replay->count && changes->count < CHANGE_BATCH;) {
        size_t first = 0;
        for (size_t i = 1; i < replay->count; i++)
            first = replay->tracks[i].at->time < replay->tracks[first].at->time ? i : first;
        const struct step *step = replay->tracks[first].at++;
        changes->items[changes->count++] =
            (struct change){step->time, step->value, replay->tracks[first].net};
        if (replay->tracks[first].at == replay->tracks[first].end)
            replay->tracks[first] = replay->tracks[--replay->count];
    }
    return changes->count > 0;
}

static int compare_times(const void *one, const void *other) {
    uint64_t a = *(const uint64_t *)one, b = *(const uint64_t *)other;
    return (a > b) - (a < b);
}

uint64_t times_quantile(uint64_t *times, size_t count, size_t share) {
    qsort(times, count, sizeof *times, compare_times);
    return times[count / share];
}
