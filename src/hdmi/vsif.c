#include "hdmi/vsif.h"

#include "hdmi/packet_fields.h"

bool vsif_announces_3d(const struct packet *vsif, enum structure_3d structure) {
    static const uint8_t codes[] = {[STRUCTURE_FRAME_PACKING] = VSIF_3D_FRAME_PACKING,
                                    [STRUCTURE_SIDE_BY_SIDE_HALF] = VSIF_3D_SIDE_BY_SIDE_HALF,
                                    [STRUCTURE_TOP_AND_BOTTOM] = VSIF_3D_TOP_AND_BOTTOM};
    if (vsif_oui(vsif) == OUI_HDMI)
        return packet_get(vsif, VSIF_FORMAT) == VSIF_FORMAT_3D &&
               packet_get(vsif, VSIF_3D_STRUCTURE) == codes[structure];
    return vsif_oui(vsif) == OUI_HDMI_FORUM && packet_get(vsif, HF_VSIF_3D_VALID) &&
           packet_get(vsif, HF_VSIF_3D_STRUCTURE) == codes[structure];
}
