#ifndef HDMICTS_HDMI_VSIF_H
#define HDMICTS_HDMI_VSIF_H

#include "hdmi/format.h"
#include "hdmi/packet.h"

/* By HDMI 1.4's vendor InfoFrame or the HDMI Forum's. */
bool vsif_announces_3d(const struct packet *vsif, enum structure_3d structure);

#endif
