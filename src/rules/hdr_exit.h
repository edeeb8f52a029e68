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

/* The switch lies somewhere from `earliest` to `latest`, which differ when fields around it show nothing, or
 * when only an operator's word places it. A FAIL counts its two seconds from the one, and a PASS from the
 * other. */
struct hdr_window {
    uint64_t earliest, latest; /* characters */
    double rate_hz;            /* 0 if seconds cannot be counted */
    uint32_t clock;            /* at `latest` */
    uint32_t silent_fields;    /* that surely lacked the InfoFrame, in STAGE_SILENT */
    bool unplaced;             /* a field that showed nothing has come since the content */
    bool lost_at_switch;
    bool blind; /* a break in our watch: nothing after it can be timed */
    bool over;
    struct cadence cadence;
    uint64_t last_zeros_end;
    struct step step; /* x.9 so far */
};

/* Starts zeroed. `clock` counts whole fields that are not muted; the other clocks are readings of it. */
struct hdr_exit {
    enum exit_stage stage;
    uint32_t clock;
    uint64_t position;
    bool content_in_field, zeros_in_field;

    bool has_content;
    bool content_zeroed; /* these four are about the latest content */
    uint32_t content_eotf;
    uint64_t content_end;
    struct account content_account;
    struct cadence content_cadence;
    struct step pending_gap; /* x.4's violations since the latest content */

    struct hdr_window window;
    bool lost_sync, has_gap, confirmed;
    uint32_t loss_clock, gap_clock;
};

/* Returns whether the packet comes before the switch, so that x.5 judges it. */
bool hdr_exit_packet(struct hdr_exit *exit, struct trial *trial, const struct seen_packet *drm);
void hdr_exit_field(struct hdr_exit *exit, struct trial *trial, const struct field *field);
void hdr_exit_conclude(struct hdr_exit *exit, struct trial *trial);
enum judge_wish hdr_exit_wish(const struct hdr_exit *exit, const struct trial *trial, double *fraction);

#endif
