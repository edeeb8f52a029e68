# --device drm and cdf init --from-drm. At first nothing is plugged in.
keep_port drm-before
record drm-all run --device drm --accept-unobservable --out drm-folder
keep_port drm-after
record drm-not-root su user -c "hdmicts run --cdf $CDF --format json --device drm --iter vic97"

echo 4 >$DRIVER/wrong_vic
record drm-wrong-vic run --device drm:HDMI-A-1 --iter vic97 --accept-unobservable
echo 0 >$DRIVER/wrong_vic

echo 400 >$DRIVER/max_mcsc
record drm-slow run --device drm --iter vic95-36bpp --iter vic97 --accept-unobservable
record draft-slow hdmicts cdf init --from-drm
echo 600 >$DRIVER/max_mcsc
record draft hdmicts cdf init --from-drm
keep_port draft-after

echo N >$DRIVER/uses_helper
record drm-no-helper run --device drm --iter st2084-off --accept-unobservable
echo Y >$DRIVER/uses_helper

# The user has an override of their own, and a console on it.
plug /guest/display.edid
await grep -q active=1 $PORT/../state
keep_port console
start drm-interrupted run --device drm --iter st2084 --fields 1000 --accept-unobservable
await sends hdr_drm
kill -INT $started
finish
keep_port drm-after-interrupt

start drm-killed run --device drm --iter st2084 --fields 1000
await sends hdr_drm
kill -KILL $started
finish
keep_port drm-after-kill
record drm-next run --device drm --iter bt2020-off
keep_port drm-after-next
unplug
