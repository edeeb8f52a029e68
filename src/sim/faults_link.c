/* Faults that no step is about: most make only a finding, or leave nothing to judge. */
#include "quirks.h"

#define FINDS(iteration, finding) \
    { "HF1-18", iteration, "PASS", NULL, finding }

/* The second sum takes in the first, and so comes to 0. */
static void sum_twice(struct packet *packet) {
    packet->body[0] = (uint8_t)-infoframe_sum(packet);
}

static void sum_without_last_byte(struct packet *packet) {
    packet->body[0] = (uint8_t)(packet->body[0] + packet->body[packet->header[2]]);
}

const struct fault_row faults_of_link[] = {
    {{"avi-bad-checksum",
      "The AVI InfoFrame's checksum is worked out twice over.",
      "NXP tda998x in Linux",
      {FINDS("vic97", "checksum.avi")}},
     {.packet = {PACKET_AVI, .spoil = sum_twice}}},
    {{"spd-bad-checksum",
      "The SPD InfoFrame's checksum leaves out PB25.",
      "hdl-util/hdmi",
      {FINDS("vic97", "checksum.spd")}},
     {.packet = {PACKET_SPD, .spoil = sum_without_last_byte}}},
    {{"vsif-missing",
      "The vendor InfoFrame that names an HDMI_VIC or a 3D structure is not sent.",
      "Amlogic, Linux DRM",
      {FINDS("vic95-36bpp", "vsif.missing"), FINDS("vic95-3d-fp", "vsif.missing")}},
     {.packet = {PACKET_VSIF, .every = NEVER}}},
    {{"audio-infoframe-missing",
      "Audio is sent without its InfoFrame.",
      NULL,
      {FINDS("bt2020", "audio.missing")}},
     {.packet = {PACKET_AUDIO_INFOFRAME, .every = NEVER}}},
    {{"acr-missing",
      "Audio is sent without clock regeneration packets.",
      NULL,
      {FINDS("bt2020", "acr.missing")}},
     {.packet = {PACKET_ACR, .every = NEVER}}},
    {{"no-scrambling",
      "The link is not scrambled above 340 Mcsc.",
      NULL,
      {FINDS("vic97", "scrambling.missing")}},
     {.unscrambled = true}},
    {{"no-scrambler-reset",
      "The scrambler is never reset.",
      NULL,
      {FINDS("vic97", "scrambling.reset-count")}},
     {.no_scrambler_reset = true}},
    {{"avi-damaged",
      "Every AVI InfoFrame has a bit error, as from a bad cable.",
      NULL,
      {{"HF1-18", "vic97", "ERROR", NULL, "ecc.subpacket"}}},
     {.packet = {PACKET_AVI, .damage = 0x01}}},
    {{"gcp-damaged",
      "Every GCP has a bit error, as from a bad cable.",
      NULL,
      {{"HF1-34", "vic96-30bpp", "ERROR", NULL, "ecc.subpacket"}}},
     {.packet = {PACKET_GCP, .damage = 0x01}}},
    {{"drm-damaged",
      "Every DRM InfoFrame has a bit error, as from a bad cable.",
      NULL,
      {{"HF1-53", "st2084", "ERROR", NULL, "ecc.subpacket"}}},
     {.packet = {PACKET_DRM, .damage = 0x01}}},
    {{"wrong-format",
      "720p60 is sent, whatever is asked for.",
      NULL,
      {{"HF1-18", "vic97", "ERROR", NULL, NULL}, {"HF1-34", "vic96-30bpp", "ERROR", NULL, NULL}}},
     {.vic = 4}},
    {{"dvi",
      "The source takes its sink for a DVI monitor, and sends no packets.",
      NULL,
      {{"HF1-18", "bt2020", "FAIL", "6.3", NULL}}},
     {.dvi = true}},
    {{"no-signal",
      "The clock runs, and the data lanes are dead.",
      NULL,
      {{"HF1-18", "bt2020", "ERROR", NULL, NULL}}},
     {.dead = true}},
    {.fault = {.name = NULL}},
};
