#include "usb/bench.h"

#include "base/bits.h"
#include "base/clock.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { WORD_SIZE = 32 };
enum { FIRST_SVD_AT = EDID_BLOCK_SIZE + 5 }; /* in the EDIDs that hdmicts builds */

bool bench_set(struct bench *bench, const char *habit) {
    struct habits *habits = &bench->habits;
    const struct {
        const char *name;
        bool *flag;
    } flags[] = {{"output=unasked", &habits->self_starting},    {"hot-plug=ignored", &habits->keeps_sending},
                 {"reads=when-set", &habits->reads_when_set},   {"reads=block-0", &habits->base_block_only},
                 {"power=when-set", &habits->off_until_set},    {"scdc=once", &habits->scdc_once},
                 {"format=preferred", &habits->takes_preferred}};
    for (size_t i = 0; i < COUNT_OF(flags); i++)
        if (strcmp(habit, flags[i].name) == 0)
            return *flags[i].flag = true;
    if (strncmp(habit, "filter=", strlen("filter=")) == 0)
        habits->least_pulse = strtod(habit + strlen("filter="), NULL);
    else if (strncmp(habit, "reads=", strlen("reads=")) == 0)
        habits->read_delay =
            strcmp(habit, "reads=never") == 0 ? INFINITY : strtod(habit + strlen("reads="), NULL);
    else
        return false;
    return true;
}

bool bench_open(struct bench *bench, const char *source_fault, struct error *error) {
    bench->source = sim_source_new(source_fault, error);
    bench->powered = !bench->habits.off_until_set;
    return bench->source != NULL;
}

void bench_close(struct bench *bench) {
    sim_source_free(bench->source);
}

void bench_hot_plug_low(struct bench *bench) {
    bench->plugged_at = 0;
    bench->scdc_written = !bench->habits.scdc_once;
    if (bench->habits.keeps_sending)
        return;
    bench->restarts += bench->transmitting;
    bench->transmitting = bench->has_edid = false;
}

/* The first plug is no pulse, so no filter hides it. */
void bench_hot_plug_high(struct bench *bench, double pulse_seconds) {
    bench->was_set = false;
    if (!bench->has_edid || pulse_seconds >= bench->habits.least_pulse)
        bench->plugged_at = clock_seconds();
}

size_t bench_fetches(struct bench *bench, size_t blocks) {
    const struct habits *habits = &bench->habits;
    if (bench->plugged_at == 0 || clock_seconds() < bench->plugged_at + habits->read_delay ||
        !bench->powered || (habits->reads_when_set && !bench->was_set))
        return 0;
    bench->plugged_at = 0;
    return habits->base_block_only ? 1 : blocks;
}

static bool start_output(struct bench *bench, struct error *error) {
    bench->request_waits = false;
    bench->scdc_written = true;
    bench->restarts++;
    struct dut_request request = bench->request;
    if (!request.mode.vic && bench->habits.takes_preferred)
        request.mode.vic = bench->preferred_vic;
    bench->transmitting = sim_source_output(bench->source, &request, error);
    return bench->transmitting;
}

bool bench_read_edid(struct bench *bench, const struct edid *edid, struct error *error) {
    bench->preferred_vic = edid->bytes[FIRST_SVD_AT];
    bool goes_on = bench->transmitting && bench->habits.keeps_sending;
    bench->has_edid = sim_source_read_edid(bench->source, edid, error);
    if (bench->has_edid && bench->request_waits)
        return start_output(bench, error);
    if (bench->has_edid && goes_on) /* in the same format, with whatever the new EDID allows */
        return bench->transmitting = sim_source_output(bench->source, &bench->request, error);
    bench->transmitting = bench->has_edid && bench->habits.self_starting;
    bench->restarts += bench->transmitting;
    return bench->has_edid;
}

static bool parse_request(const char *line, struct dut_request *request) {
    char vic[WORD_SIZE], bits[WORD_SIZE], encoding[WORD_SIZE], structure[WORD_SIZE], content[WORD_SIZE];
    if (sscanf(line, "output %31s %31s %31s %31s %31s", vic, bits, encoding, structure, content) != 5)
        return false;
    *request = (struct dut_request){
        .mode = {.vic = (uint8_t)strtoul(vic, NULL, 10), .bits_per_pixel = (uint8_t)strtoul(bits, NULL, 10)}};
    while (strcmp(encoding, encoding_id(request->mode.encoding)) != 0)
        if (request->mode.encoding++ == ENCODING_YCBCR_420)
            return false;
    while (strcmp(structure, structure_id(request->mode.structure)) != 0)
        if (request->mode.structure++ == STRUCTURE_TOP_AND_BOTTOM)
            return false;
    while (strcmp(content, content_id(request->content)) != 0)
        if (++request->content == CONTENT_COUNT)
            return false;
    return true;
}

bool bench_command(struct bench *bench, const char *line, struct error *error) {
    if (strncmp(line, "switch-to-sdr", strlen("switch-to-sdr")) == 0) {
        if (!bench->transmitting)
            return error_set(error, "the source has no output to switch");
        sim_source_switch_to_sdr(bench->source);
        return true;
    }
    if (!parse_request(line, &bench->request))
        return error_set(error, "the bench cannot do \"%s\"", line);
    bench->request_waits = bench->powered = bench->was_set = true;
    return !bench->has_edid || start_output(bench, error);
}
