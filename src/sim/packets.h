/* The packets that a source sends once in each field, and what a fault does to them. */
#ifndef HDMICTS_SIM_PACKETS_H
#define HDMICTS_SIM_PACKETS_H

#include "output.h"

struct packet packet_gcp(uint32_t bits_per_pixel, uint32_t last_phase, bool default_phase, bool mute);
struct packet packet_avi(const struct output *output, uint8_t vic);
struct packet packet_vsif_hdmi_vic(uint8_t hdmi_vic);
struct packet packet_vsif_3d(enum structure_3d structure);
struct packet packet_spd(void);
struct packet packet_audio_infoframe(void);
struct packet packet_acr(uint32_t n, uint32_t cts);
struct packet packet_drm(enum eotf eotf);
struct packet packet_drm_zeroed(void);

/* False if the quirks keep the packet out of that field. */
bool packet_apply_quirks(struct packet *packet, const struct packet_quirks *quirks, int32_t field);

#endif
