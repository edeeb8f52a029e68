/* How a fault departs from a conforming source. All zero is conforming. */
#ifndef HDMICTS_SIM_QUIRKS_H
#define HDMICTS_SIM_QUIRKS_H

#include "hdmi/packet.h"
#include "sim/faults.h"

#define HB(number) (number)
#define PB(number) (PACKET_HEADER_SIZE + (number))

/* The byte loses the bits of `clear`, and then has those of `flip` inverted. */
struct byte_edit {
    uint8_t at, clear, flip;
};

enum { NEVER = UINT8_MAX };

/* For one type of packet. The edits and `spoil` spare the zeroed DRM InfoFrame. */
struct packet_quirks {
    uint8_t type;
    uint8_t every;                        /* it is sent in one field of this many, or NEVER */
    uint8_t edit_every;                   /* the edits are made in one field of this many */
    struct byte_edit edits[2];            /* the checksum and a GCP's other subpackets follow them */
    void (*spoil)(struct packet *packet); /* comes last, and nothing is put right after it */
    uint8_t damage;                       /* as for transmitter_queue */
};

/* Pixels added to the widths of a line. */
struct line_quirks {
    int32_t front, sync, back, active;
    uint32_t only_line; /* 0 for every line */
    int32_t next_front; /* of the line after `only_line` */
};

enum hdr_exit {
    EXIT_CONFORMING,
    EXIT_SHORT,
    EXIT_SILENT,
    EXIT_SPARSE,
    EXIT_KEEPS_METADATA,
    EXIT_RELAPSES,
    EXIT_DROPS_LINK,
    EXIT_NEVER,
};

struct quirks {
    struct packet_quirks packet;
    struct line_quirks line;
    enum hdr_exit exit;

    uint8_t vic;                             /* sent whatever is asked for, in RGB at 24 bits per pixel */
    uint8_t depth_420;                       /* the bits per pixel of all 4:2:0 */
    bool ignores_colorimetry, ignores_eotfs; /* in the EDID */
    bool shallow_bt2020;
    bool cta_vic_for_hdmi_vic;
    bool extra_gcp; /* with CD = 0 */
    bool zeroed_sdr_metadata;

    uint8_t phase; /* modulo the packing group */
    bool never_default_phase, always_default_phase;
    bool inverts_hsync;
    uint8_t vsync_lines; /* taken from the back porch */
    double rate_error;   /* as a fraction */
    bool dvi, dead, unscrambled, no_scrambler_reset;
};

struct fault_row {
    struct sim_fault fault;
    struct quirks quirks;
};

/* Each ends with a NULL name. */
extern const struct fault_row faults_of_avi[], faults_of_gcp[], faults_of_drm[], faults_of_link[];

const struct quirks *fault_quirks(const struct sim_fault *fault); /* conforming for NULL */

#endif
