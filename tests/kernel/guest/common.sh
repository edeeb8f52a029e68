CDF=/guest/cdf.json
PORT=/sys/kernel/debug/dri/0/HDMI-A-1
DRIVER=/sys/module/hdmi_port/parameters

run() { exec hdmicts run --cdf $CDF --format json "$@"; }

# record NAME COMMAND...   keeps the output and the exit status. `start` and `finish` are its two halves.
start() {
    name=$1
    shift
    echo "$(cut -d . -f 1 /proc/uptime) s: $name"
    ("$@") >"$name.out" 2>"$name.err" &
    started=$!
}
finish() {
    wait $started 2>/dev/null
    echo $? >"$name.status"
}
record() {
    start "$@"
    finish
}

await() {
    for _ in $(seq 300); do
        "$@" && return
        usleep 200000
    done
    echo "it never happened: $*" | tee -a /results/never
}

sends() { [ -n "$(od -An $PORT/infoframes/"$1")" ]; }
no_holder() { ! pidof hdmicts >/dev/null; }

# As when a display with that EDID is plugged in; the console then shows on it.
plug() {
    cat "$1" >$PORT/edid_override
    echo on >$PORT/force
    echo 1 >$DRIVER/hot_plug
}
unplug() {
    printf reset >$PORT/edid_override
    printf unspecified >$PORT/force
    echo 1 >$DRIVER/hot_plug
}

# The connector as the kernel sees it.
keep_port() {
    mkdir "$1"
    for file in $PORT/edid_override $PORT/force $PORT/../state $PORT/infoframes/*; do
        cat "$file" >"$1/${file##*/}"
    done
}
