/* Faults of the AVI InfoFrame and of colorimetry: HF1-18. */
#include "quirks.h"

#define FAILS(iteration, steps) \
    { "HF1-18", iteration, "FAIL", steps, NULL }
#define AVI_EDIT(...)                                    \
    {                                                    \
        .packet = { PACKET_AVI, .edits = {__VA_ARGS__} } \
    }

/* What a longer packet left behind in the same packet RAM. */
static void leave_stale_bytes(struct packet *packet) {
    for (size_t i = 14; i < 20; i++)
        packet->body[i] = (uint8_t)(0x40 + i);
}

const struct fault_row faults_of_avi[] = {
    {{"avi-missing",
      "No AVI InfoFrame is sent.",
      "Linux DRM",
      {FAILS("vic97", "4.3"), FAILS("bt2020-cycc", "5.3"), FAILS("bt2020", "6.3")}},
     {.packet = {PACKET_AVI, .every = NEVER}}},
    {{"avi-every-third-field",
      "The AVI InfoFrame is sent in only one field of three.",
      NULL,
      {FAILS("vic97", "4.3"), FAILS("bt2020-cycc", "5.3"), FAILS("bt2020", "6.3")}},
     {.packet = {PACKET_AVI, .every = 3}}},
    {{"avi-every-other-field",
      "The AVI InfoFrame is sent in every second field, which is allowed.",
      NULL,
      {{"HF1-18", "vic97", "PASS", NULL, NULL}}},
     {.packet = {PACKET_AVI, .every = 2}}},
    {{"avi-version-3", "The AVI InfoFrame has version 3.", NULL, {FAILS("vic97", "4.4")}},
     AVI_EDIT({HB(1), 0xFF, 3})},
    {{"avi-version-3-at-times", "One AVI InfoFrame in three has version 3.", NULL, {FAILS("vic97", "4.4")}},
     {.packet = {PACKET_AVI, .edit_every = 3, .edits = {{HB(1), 0xFF, 3}}}}},
    {{"avi-vic-for-hdmi-vic",
      "A format that has an HDMI_VIC is named by its CTA VIC instead.",
      NULL,
      {FAILS("vic95-36bpp", "4.5.1"), FAILS("vic98-36bpp", "4.5.1")}},
     {.cta_vic_for_hdmi_vic = true}},
    {{"avi-vic-0",
      "The AVI InfoFrame has VIC 0 in every format.",
      "Raspberry Pi vc4, Linux DRM",
      {FAILS("vic97", "4.6.1"), FAILS("vic105-36bpp", "4.6.1"), FAILS("vic95-3d-fp", "4.6.1")}},
     AVI_EDIT({PB(4), 0xFF, 0})},
    {{"avi-vic-16",
      "The AVI InfoFrame names 1080p60 in every format.",
      "MiSTer",
      {FAILS("vic97", "4.6.1"), FAILS("vic95-36bpp", "4.5.1")}},
     AVI_EDIT({PB(4), 0xFF, 16})},
    {{"avi-pb1-bit-7", "Bit 7 of the AVI InfoFrame's PB1 is set.", NULL, {FAILS("vic97", "4.7")}},
     AVI_EDIT({PB(1), 0, 0x80})},
    {{"avi-pb4-bit-7", "Bit 7 of the AVI InfoFrame's PB4 is set.", NULL, {FAILS("vic97", "4.8")}},
     AVI_EDIT({PB(4), 0, 0x80})},
    {{"avi-stale-bytes",
      "Old bytes are left in the AVI InfoFrame beyond its length.",
      "Raspberry Pi vc4",
      {FAILS("vic97", "4.9")}},
     {.packet = {PACKET_AVI, .spoil = leave_stale_bytes}}},
    {{"bt2020-flagged-bt709",
      "BT.2020 content is signalled as BT.709.",
      "Kodi on AMD, AMD AGS, Enigma2",
      {FAILS("bt2020-cycc", "5.4.1"), FAILS("bt2020", "6.4.1")}},
     AVI_EDIT({PB(2), 0xC0, 0x80})},
    {{"bt2020-wrong-ec",
      "The codes for BT.2020 with and without constant luminance are swapped.",
      NULL,
      {FAILS("bt2020-cycc", "5.4.2"), FAILS("bt2020", "6.4.2")}},
     AVI_EDIT({PB(3), 0, 0x30})},
    {{"bt2020-8-bit",
      "BT.2020 is sent with 8 bits to a component.",
      "LibreELEC on Raspberry Pi 4",
      {FAILS("bt2020-cycc", "5.4.3.1"), FAILS("bt2020", "6.4.3.1")}},
     {.shallow_bt2020 = true}},
    {{"bt2020-ignores-edid",
      "BT.2020 is signalled to a sink that does not declare it.",
      "Kodi",
      {FAILS("bt2020-cycc-off", "5.7"), FAILS("bt2020-off", "6.7")}},
     {.ignores_colorimetry = true}},
    {.fault = {.name = NULL}},
};
