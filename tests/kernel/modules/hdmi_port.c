/* A KMS driver with no hardware, for the guest only. Its HDMI connector leaves the depth, the encoding and
 * every InfoFrame to the kernel's HDMI state helper. Its modes come from the EDID override. */
#include <drm/drm_atomic_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_fbdev_shmem.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_probe_helper.h>
#include <drm/drm_simple_kms_helper.h>
#include <linux/module.h>
#include <linux/platform_device.h>

/* Debian builds no driver that needs the helper, so its kernel lacks it. */
#undef EXPORT_SYMBOL
#define EXPORT_SYMBOL(name)
#include "drm_hdmi_state_helper.c"

static uint max_mcsc = 600, wrong_vic;
static bool uses_helper = true;
module_param(max_mcsc, uint, 0644);
module_param(wrong_vic, uint, 0644);   /* a fault: sent in place of the right one */
module_param(uses_helper, bool, 0644); /* i915 and amdgpu do not */

struct port {
    struct drm_device drm;
    struct drm_connector connector;
    struct drm_simple_display_pipe pipe;
};

static struct port *port;

static int hot_plug(const char *unused, const struct kernel_param *parameter) {
    drm_kms_helper_hotplug_event(&port->drm);
    return 0;
}
module_param_call(hot_plug, hot_plug, NULL, NULL, 0200);

static void reset(struct drm_connector *connector) {
    drm_atomic_helper_connector_reset(connector);
    __drm_atomic_helper_connector_hdmi_reset(connector, connector->state);
}

static enum drm_connector_status detect(struct drm_connector *connector, bool force) {
    return connector_status_disconnected;
}

static int get_modes(struct drm_connector *connector) {
    return 0;
}

static enum drm_mode_status rate_valid(const struct drm_connector *connector,
                                       const struct drm_display_mode *mode, unsigned long long rate) {
    return rate <= max_mcsc * 1000000ULL ? MODE_OK : MODE_CLOCK_HIGH;
}

static enum drm_mode_status mode_valid(struct drm_connector *connector, struct drm_display_mode *mode) {
    return rate_valid(connector, mode, mode->clock * 1000ULL);
}

static int check(struct drm_connector *connector, struct drm_atomic_state *state) {
    struct drm_connector_state *next = drm_atomic_get_new_connector_state(state, connector);
    if (!uses_helper)
        memset(&next->hdmi, 0, sizeof next->hdmi);
    if (!uses_helper || !next->crtc || !drm_atomic_get_new_crtc_state(state, next->crtc))
        return 0;
    int result = drm_atomic_helper_connector_hdmi_check(connector, state);
    if (wrong_vic)
        next->hdmi.infoframes.avi.data.avi.video_code = wrong_vic;
    return result;
}

static int write_frame(struct drm_connector *connector, enum hdmi_infoframe_type type, const u8 *bytes,
                       size_t size) {
    return 0;
}

static const struct drm_connector_funcs connector_funcs = {
    .reset = reset,
    .detect = detect,
    .fill_modes = drm_helper_probe_single_connector_modes,
    .atomic_duplicate_state = drm_atomic_helper_connector_duplicate_state,
    .atomic_destroy_state = drm_atomic_helper_connector_destroy_state};
static const struct drm_connector_helper_funcs helper_funcs = {
    .get_modes = get_modes, .mode_valid = mode_valid, .atomic_check = check};
static const struct drm_connector_hdmi_funcs hdmi_funcs = {.tmds_char_rate_valid = rate_valid,
                                                           .write_infoframe = write_frame};
static const struct drm_mode_config_funcs config_funcs = {.fb_create = drm_gem_fb_create,
                                                          .atomic_check = drm_atomic_helper_check,
                                                          .atomic_commit = drm_atomic_helper_commit};

DEFINE_DRM_GEM_FOPS(file_operations);
static const struct drm_driver driver = {.driver_features = DRIVER_MODESET | DRIVER_ATOMIC | DRIVER_GEM,
                                         .fops = &file_operations,
                                         DRM_GEM_SHMEM_DRIVER_OPS,
                                         .name = "hdmi_port",
                                         .desc = "hdmicts test port",
                                         .date = "0"};

static int add_connector(void) {
    struct drm_connector *connector = &port->connector;
    int result =
        drmm_connector_hdmi_init(&port->drm, connector, "hdmicts", "test port", &connector_funcs, &hdmi_funcs,
                                 DRM_MODE_CONNECTOR_HDMIA, NULL, BIT(HDMI_COLORSPACE_RGB), 12);
    if (result)
        return result;
    drm_connector_helper_add(connector, &helper_funcs);
    connector->stereo_allowed = connector->interlace_allowed = true;
    return drm_mode_create_hdmi_colorspace_property(connector, 0)
               ?: drm_connector_attach_colorspace_property(connector);
}

static int __init port_init(void) {
    static const u32 formats[] = {DRM_FORMAT_XRGB8888};
    struct platform_device *device = platform_device_register_simple("hdmi_port", -1, NULL, 0);
    if (IS_ERR(device))
        return PTR_ERR(device);
    port = devm_drm_dev_alloc(&device->dev, &driver, struct port, drm);
    int result = IS_ERR(port) ? PTR_ERR(port) : drmm_mode_config_init(&port->drm);
    if (result)
        return result;
    port->drm.mode_config.funcs = &config_funcs;
    port->drm.mode_config.max_width = port->drm.mode_config.max_height = 8192;
    result = add_connector()
                 ?: drm_simple_display_pipe_init(&port->drm, &port->pipe, NULL, formats, ARRAY_SIZE(formats),
                                                 NULL, &port->connector);
    if (result)
        return result;
    drm_mode_config_reset(&port->drm);
    result = drm_dev_register(&port->drm, 0);
    if (!result)
        drm_fbdev_shmem_setup(&port->drm, 32);
    return result;
}

module_init(port_init);
MODULE_DESCRIPTION("An HDMI connector for the tests of hdmicts");
MODULE_LICENSE("Dual MIT/GPL");
