#include "usb/bench.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { WORD_SIZE = 32 };

bool bench_open(struct bench *bench, const char *source_fault, struct error *error) {
    bench->source = sim_source_new(source_fault, error);
    return bench->source != NULL;
}

void bench_close(struct bench *bench) {
    sim_source_free(bench->source);
}

void bench_hot_plug_low(struct bench *bench) {
    bench->restarts += bench->transmitting;
    bench->transmitting = bench->has_edid = false;
}

static bool start_output(struct bench *bench, struct error *error) {
    bench->request_waits = false;
    bench->restarts++;
    bench->transmitting = sim_source_output(bench->source, &bench->request, error);
    return bench->transmitting;
}

bool bench_read_edid(struct bench *bench, const struct edid *edid, struct error *error) {
    bench->has_edid = sim_source_read_edid(bench->source, edid, error);
    if (bench->has_edid && bench->request_waits)
        return start_output(bench, error);
    bench->transmitting = bench->has_edid && bench->self_starting;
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
    bench->request_waits = true;
    return !bench->has_edid || start_output(bench, error);
}
