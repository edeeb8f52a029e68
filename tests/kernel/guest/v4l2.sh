# --device v4l2 on vivid, and on the TC358743's driver. Neither has InfoFrame files in this kernel, so theirs
# are links to those of the connector, which `cable` sets with hdmicts source.
modprobe vivid node_types=1 num_inputs=1 input_types=3
record v4l2-old-kernel run --device v4l2 --iter vic97 --no-prompt
modprobe tc358743
modprobe receiver_bus
mount -t tmpfs none /sys/kernel/debug/v4l2
VIVID='/sys/kernel/debug/v4l2/vivid vivid.0/infoframes'
TOSHIBA='/sys/kernel/debug/v4l2/tc358743 0-000f/infoframes'
mkdir -p "$VIVID" "$TOSHIBA"
ln -s $PORT/infoframes/* "$VIVID"

keep_edid() { v4l2-ctl -d "${NODE:-/dev/video0}" --get-edid=format=raw,file="$1" >/dev/null; }
signal() { v4l2-ctl -c dv_timings_signal_mode="$1"; }
receive() { run --device "v4l2${NODE:+:$NODE}" --accept-unobservable "$@"; }

plug /guest/display.edid
v4l2-ctl --set-edid=format=raw,file=/guest/display.edid >/dev/null
keep_edid v4l2-before
record v4l2-all receive --dut-cmd /guest/cable --out v4l2-folder \
    --iter vic97 --iter vic95-36bpp --iter bt2020 --iter bt2020-off --iter st2084 --iter st2084-off
keep_edid v4l2-after
await no_holder
keep_port v4l2-source-after

# A source that just removes its metadata, which the kernel then stops sending at once. vivid keeps its signal.
record v4l2-no-zeros receive --iter st2084 --dut-cmd 'if [ $HDMICTS_ACTION = output ]; then /guest/cable
    else HDMICTS_ACTION=output hdmicts source; fi'
await no_holder
record v4l2-wrong-format receive --iter vic97 --dut-cmd 'HDMICTS_VIC=95 /guest/cable'
await no_holder

signal 1
record v4l2-no-signal receive --iter vic97 --dut-cmd true --link-timeout 0.3
signal 3
record v4l2-out-of-range receive --iter vic97 --dut-cmd true --link-timeout 0.3

# From here on the registers are plain files. The first holds an AVI InfoFrame of version 3 for VIC 97.
rm "$VIVID"/*
v4l2-ctl -c dv_timings_signal_mode=4,dv_timings=104
printf '\202\003\015\345\000\050\000\141\0\0\0\0\0\0\0\0\0' >/tmp/avi
cp /tmp/avi "$VIVID/avi"
record v4l2-stale receive --iter vic97 --dut-cmd true
printf '\202\0\0\0' >"$VIVID/avi"
record v4l2-empty receive --iter vic97 --dut-cmd true
record v4l2-fresh receive --iter vic97 --dut-cmd "cp /tmp/avi '$VIVID/avi'"
: >"$VIVID/avi"

# A reader's open of a FIFO meets the writer's, which tells when sampling is under way.
sampled_for() {
    await test -e /tmp/set
    rm /tmp/set
    mkfifo "$VIVID/spd"
    for _ in $(seq "$1"); do
        timeout 20 cp /dev/null "$VIVID/spd"
        usleep 100000
    done
    exec 3<>"$VIVID/spd"
    rm "$VIVID/spd"
    exec 3>&-
}
start v4l2-lost receive --iter vic97 --dut-cmd 'touch /tmp/set' --settle 0 --fields 100
sampled_for 6
signal 1
finish
signal 4

start v4l2-interrupted receive --iter vic97 --dut-cmd 'touch /tmp/set' --settle 0 --fields 1000
sampled_for 6
keep_edid v4l2-during
kill -INT $started
finish
keep_edid v4l2-after-interrupt

start v4l2-killed receive --iter vic97 --dut-cmd 'touch /tmp/set' --fields 1000
sampled_for 1
(record v4l2-second receive --iter vic97 --dut-cmd true)
kill -KILL $started
finish
keep_edid v4l2-after-kill
record v4l2-next receive --iter bt2020-off --dut-cmd true
keep_edid v4l2-after-next

ln -s $PORT/infoframes/* "$TOSHIBA"
record devices hdmicts devices --format json
record devices-text hdmicts devices
record v4l2-which receive --iter vic97 --no-prompt
record plan-avi-only hdmicts plan --cdf $CDF --device v4l2:video0 --format json
export NODE=/dev/v4l-subdev0
record toshiba receive --iter vic97 --iter bt2020 --iter sdr --dut-cmd /guest/cable
keep_edid toshiba-after
await no_holder
echo 0 >/sys/module/receiver_bus/parameters/status
record toshiba-no-signal receive --iter sdr --dut-cmd true --link-timeout 0.3
unplug
