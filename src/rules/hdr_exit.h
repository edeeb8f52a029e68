/* HF1-53 x.4 and x.6 to x.9: finds the switch to SDR in the stream, and judges the time on both sides of it.
 */
#ifndef HDMICTS_RULES_HDR_EXIT_H
#define HDMICTS_RULES_HDR_EXIT_H

#include "procedure.h"

enum exit_stage {
    STAGE_CONTENT,  /* before the switch */
    STAGE_SILENT,   /* the InfoFrame has stopped: a gap if it resumes, the switch if not */
    STAGE_SWITCHED, /* it has changed, or a source that always sent zeros has been switched */
};

/* Starts zeroed. `clock` counts whole fields; the other field counts are readings of it. */
struct hdr_exit {
    enum exit_stage stage;
    uint32_t clock;
    uint64_t position;
    bool content_in_field, zeros_in_field;

    bool has_content;
    bool content_zeroed; /* these two are about the latest content */
    uint32_t content_eotf;
    struct cadence content_cadence;
    struct step pending_gap; /* x.4's violations since the latest content */

    uint64_t switch_at;
    uint32_t switch_clock;
    uint32_t silent_fields; /* whole ones, in STAGE_SILENT */
    struct cadence zero_cadence;
    struct step window; /* x.9 so far */
    uint64_t last_zeros_end;
    bool window_over;

    bool lost_sync, lost_at_switch;
    uint32_t first_loss_clock, last_loss_clock;
    bool blind; /* a gap in our watch: nothing after it can be timed */

    bool asked, confirmed;
    uint64_t asked_at;
};

/* Returns whether the packet comes before the switch, so that x.5 judges it. */
bool hdr_exit_packet(struct hdr_exit *exit, struct trial *trial, const struct seen_packet *drm);
void hdr_exit_field(struct hdr_exit *exit, struct trial *trial, const struct field *field);
void hdr_exit_conclude(struct hdr_exit *exit, struct trial *trial);
enum judge_wish hdr_exit_wish(const struct hdr_exit *exit, const struct trial *trial, double *fraction);

#endif
