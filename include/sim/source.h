/* A virtual source. It knows only the EDID bytes and what it is asked for, and gives only characters. */
#ifndef HDMICTS_SIM_SOURCE_H
#define HDMICTS_SIM_SOURCE_H

#include "edid/edid.h"
#include "hdmi/request.h"
#include "sim/impairments.h"

struct sim_source;

/* `spec` is a name from sim/faults.h and any impairments, with commas between. NULL: conforming and clean. */
struct sim_source *sim_source_new(const char *spec, struct error *error);
void sim_source_free(struct sim_source *source);

/* As after a hot-plug pulse: it then sends SDR in a small format, or nothing if the EDID is unusable. */
bool sim_source_read_edid(struct sim_source *source, const struct edid *edid, struct error *error);

/* Starts the output anew, shortly before a VSYNC. If the EDID does not allow the format, nothing changes. */
bool sim_source_output(struct sim_source *source, const struct dut_request *request, struct error *error);

/* From now on the picture is the chart of sim/chart.h. It costs more than the usual noise, so it is for when
 * the pixels are kept. */
void sim_source_show_chart(struct sim_source *source);

/* HF1-53 x.7: takes effect at the next field. */
void sim_source_switch_to_sdr(struct sim_source *source);

struct sim_link {
    double character_rate_hz;
    bool scrambled;     /* SCDC Scrambling_Enable */
    bool quarter_clock; /* SCDC TMDS_Bit_Clock_Ratio */
};

struct sim_link sim_source_link(const struct sim_source *source);

/* For the impairments that are the receiver's to act out: whether one holds for the latest line. */
bool sim_source_under(const struct sim_source *source, enum spell spell);

/* The next `count` characters, as .tmds words. The stream never ends; it is all zeros while there is no
 * output. */
void sim_source_read(struct sim_source *source, uint32_t *words, size_t count);

#endif
