/* What a source decides to send, given its sink and what it is asked to play. */
#ifndef HDMICTS_SIM_OUTPUT_H
#define HDMICTS_SIM_OUTPUT_H

#include "edid/sink.h"
#include "hdmi/request.h"
#include "quirks.h"

enum eotf { EOTF_SDR_GAMMA, EOTF_HDR_GAMMA, EOTF_ST2084 };

struct output {
    struct video_mode mode;
    bool dvi, audio;
    uint8_t bt2020; /* the AVI's EC, or 0 if the picture is not BT.2020 */
    bool has_metadata;
    enum eotf eotf;
};

/* Content that the sink cannot take is converted to SDR or BT.709. A format that it lacks is refused. */
bool output_choose(const struct sink *sink, const struct dut_request *request, const struct quirks *quirks,
                   struct output *output, struct error *error);

#endif
