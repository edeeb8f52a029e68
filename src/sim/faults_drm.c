/* Faults of the Dynamic Range and Mastering InfoFrame: HF1-53. */
#include "quirks.h"

#include <string.h>

#define FAILS(iteration, steps) \
    { "HF1-53", iteration, "FAIL", steps, NULL }
#define FAILS_EACH_PART(step) FAILS("sdr", "3." step), FAILS("hdr", "4." step), FAILS("st2084", "5." step)
#define DRM_EDIT(...)                                    \
    {                                                    \
        .packet = { PACKET_DRM, .edits = {__VA_ARGS__} } \
    }

/* 0xC351 is the least value that is too large. */
#define COORDINATE_FAULT(name, words, byte, step)                          \
    {                                                                      \
        {"drm-" name "-too-large",                                         \
         "The DRM InfoFrame's " words " is above 1.",                      \
         NULL,                                                             \
         {FAILS_EACH_PART(step)}},                                         \
            DRM_EDIT({PB(byte), 0xFF, 0x51}, {PB((byte) + 1), 0xFF, 0xC3}) \
    }

enum { PRIMARY_SIZE = 4, GREEN_AT = 3, RED_AT = 11, WHITE_AT = 15, LEVELS_AT = 19 };

/* Red, green, blue and white start one byte early, and the descriptor ID comes after them. */
static void misplace_descriptor(struct packet *packet) {
    const struct packet right = *packet;
    memcpy(packet->body + GREEN_AT - 1, right.body + RED_AT, PRIMARY_SIZE);
    memcpy(packet->body + GREEN_AT - 1 + PRIMARY_SIZE, right.body + GREEN_AT, RED_AT - GREEN_AT);
    memcpy(packet->body + WHITE_AT - 1, right.body + WHITE_AT, LEVELS_AT - WHITE_AT);
    packet->body[LEVELS_AT - 1] = right.body[DRM_DESCRIPTOR.byte];
    infoframe_set_checksum(packet);
}

/* As when an analyzer's display, parity bytes and all, is typed in as the body. */
static void copy_parity_into_body(struct packet *packet) {
    struct packet shown = *packet;
    memset(shown.body + GREEN_AT, 0, PACKET_BODY_SIZE - GREEN_AT);
    infoframe_set_checksum(&shown);
    packet->body[0] = bch_parity(shown.header, PACKET_HEADER_SIZE);
    memcpy(packet->body + 1, shown.body, PACKET_BODY_SIZE - 1);
    packet->body[SUBPACKET_SIZE] = bch_parity(shown.body, SUBPACKET_SIZE);
}

const struct fault_row faults_of_drm[] = {
    {{"drm-missing",
      "No DRM InfoFrame is sent with HDR content.",
      "NVIDIA's Linux driver",
      {FAILS_EACH_PART("4")}},
     {.packet = {PACKET_DRM, .every = NEVER}}},
    {{"drm-every-third-field",
      "The DRM InfoFrame is sent in only one field of three.",
      NULL,
      {FAILS_EACH_PART("4")}},
     {.packet = {PACKET_DRM, .every = 3}}},
    {{"drm-version-2", "The DRM InfoFrame has version 2.", NULL, {FAILS_EACH_PART("5.1")}},
     DRM_EDIT({HB(1), 0xFF, 2})},
    {{"drm-length-27", "The DRM InfoFrame's length is 27.", "Xilinx HDMI TX", {FAILS_EACH_PART("5.2")}},
     DRM_EDIT({HB(2), 0xFF, 27})},
    {{"drm-pb1-reserved",
      "A reserved bit of the DRM InfoFrame's PB1 is set.",
      NULL,
      {FAILS_EACH_PART("5.3")}},
     DRM_EDIT({PB(1), 0, 0x08})},
    {{"drm-wrong-eotf",
      "The DRM InfoFrame gives Hybrid Log-Gamma for all content.",
      NULL,
      {FAILS_EACH_PART("5.4")}},
     DRM_EDIT({PB(1), 0x07, 3})},
    {{"drm-pb2-reserved",
      "A reserved bit of the DRM InfoFrame's PB2 is set.",
      NULL,
      {FAILS_EACH_PART("5.5")}},
     DRM_EDIT({PB(2), 0, 0x80})},
    {{"drm-descriptor-1",
      "Static metadata type 1 is given descriptor ID 1, not 0.",
      "Linux's HDMI header",
      {FAILS_EACH_PART("5.6")}},
     DRM_EDIT({PB(2), 0x07, 1})},
    COORDINATE_FAULT("x0", "first primary's x", 3, "5.7"),
    COORDINATE_FAULT("y0", "first primary's y", 5, "5.8"),
    COORDINATE_FAULT("x1", "second primary's x", 7, "5.9"),
    COORDINATE_FAULT("y1", "second primary's y", 9, "5.10"),
    COORDINATE_FAULT("x2", "third primary's x", 11, "5.11"),
    COORDINATE_FAULT("y2", "third primary's y", 13, "5.12"),
    COORDINATE_FAULT("white-x", "white point's x", 15, "5.13"),
    COORDINATE_FAULT("white-y", "white point's y", 17, "5.14"),
    {{"drm-descriptor-misplaced",
      "The descriptor ID follows the coordinates, which are all one byte early.",
      "MiSTer",
      {FAILS("st2084", "5.5.5 5.5.11")}},
     {.packet = {PACKET_DRM, .spoil = misplace_descriptor}}},
    {{"drm-parity-in-body",
      "BCH parity bytes are copied into the DRM InfoFrame's body.",
      "Tang_9K_HDMI",
      {{"HF1-53", "st2084", "FAIL", "5.5.3 5.5.4 5.5.6", "checksum.drm"}}},
     {.packet = {PACKET_DRM, .spoil = copy_parity_into_body}}},
    {{"drm-ignores-edid",
      "The content's EOTF is sent to a sink that does not declare it.",
      "Linux DRM",
      {FAILS("hdr-off", "6.3.1"), FAILS("st2084-off", "7.3.1")}},
     {.ignores_eotfs = true}},
    {{"drm-zeroed-for-sdr",
      "SDR gamma is sent with all-zero metadata, which is allowed but hides the switch.",
      NULL,
      {{"HF1-53", "sdr", "PASS", NULL, NULL}}},
     {.zeroed_sdr_metadata = true}},
    {{"hdr-exit-short",
      "On leaving HDR, the zeroed DRM InfoFrame lasts 1.5 s.",
      "Amlogic",
      {FAILS_EACH_PART("9")}},
     {.exit = EXIT_SHORT}},
    {{"hdr-exit-silent",
      "On leaving HDR, the DRM InfoFrame just stops.",
      "Intel i915, Hyprland, PGenerator-Plus",
      {FAILS_EACH_PART("9")}},
     {.exit = EXIT_SILENT}},
    {{"hdr-exit-sparse",
      "On leaving HDR, the zeroed DRM InfoFrame is in only one field of three.",
      NULL,
      {FAILS_EACH_PART("9")}},
     {.exit = EXIT_SPARSE}},
    {{"hdr-exit-keeps-metadata",
      "On leaving HDR, the EOTF becomes 0 but the metadata is not zeroed.",
      NULL,
      {FAILS("hdr", "4.9"), FAILS("st2084", "5.9")}},
     {.exit = EXIT_KEEPS_METADATA}},
    {{"hdr-exit-relapses",
      "Half a second after leaving HDR, the old DRM InfoFrame returns for a while.",
      NULL,
      {FAILS_EACH_PART("9")}},
     {.exit = EXIT_RELAPSES}},
    {{"hdr-exit-drops-link",
      "On leaving HDR, the link is off for two fields, so the last step is skipped.",
      NULL,
      {{"HF1-53", "st2084", "PASS", NULL, "sync.lost"}}},
     {.exit = EXIT_DROPS_LINK}},
    {{"hdr-never-exits",
      "The HDR signalling goes on after the content has become SDR.",
      "CoreELEC",
      {{"HF1-53", "st2084", "ERROR", NULL, NULL}}},
     {.exit = EXIT_NEVER}},
    {.fault = {.name = NULL}},
};
